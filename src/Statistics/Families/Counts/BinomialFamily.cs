using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Successes among trials; without trials, the Bernoulli.</summary>
internal sealed class BinomialFamily(bool hasTrials) : CountFamily
{
    private const int FewTrials = 40;

    public override string Name => hasTrials ? "binomial" : "bernoulli";

    public override Link Link => Link.Logit;

    public override bool HasTrials => hasTrials;

    public static string? RequirementOfSuccesses(double response, double trials) =>
        !IsCount(trials) ? $"out of a whole number of trials, 0 or more, not {trials}"
        : IsCount(response) && response <= trials ? null
        : trials == 1 ? "0 or 1 in one trial (more trials are written \"successes | trials(total)\")"
        : $"a whole number from 0 to its {trials} trials";

    public static double LogWays(double successes, double trials) =>
        trials == 1 ? 0 : LogFactorial(trials) - LogFactorial(successes) - LogFactorial(trials - successes);

    /// <summary>Many trials are halved at the median of their uniform variates, which is a beta variate.</summary>
    public static double SampleSuccesses(double probability, double trials, RandomStream random)
    {
        var successes = 0.0;
        while (trials > FewTrials)
        {
            var rank = Math.Ceiling(trials / 2);
            var median = Beta.Sample(random, rank, trials + 1 - rank);
            if (median < probability)
            {
                probability = (probability - median) / (1 - median);
                trials -= rank;
                successes += rank;
            }
            else
            {
                probability /= median;
                trials = rank - 1;
            }
        }

        return successes + Binomial.Sample(random, probability, (int)trials);
    }

    public override string? Requirement(double response, double trials) =>
        hasTrials ? RequirementOfSuccesses(response, trials)
        : response is 0 or 1 ? null
        : "0 or 1";

    public override double Mean(FamilyPoint point) => SpecialFunctions.Logistic(point.Location);

    public override double LogZero(FamilyPoint point) => -point.Trials * RowFunctions.SoftPlus(point.Location);

    public override double LogDensity(FamilyPoint point, double response) =>
        response > point.Trials
            ? double.NegativeInfinity
            : LogWays(response, point.Trials) + response * point.Location + LogZero(point);

    public override double Cdf(FamilyPoint point, double response) =>
        response < 0 ? 0
        : response >= point.Trials ? 1
        : RowFunctions.BetaBelow(
            point.Trials - Math.Floor(response),
            Math.Floor(response) + 1,
            SpecialFunctions.Logistic(-point.Location)
        );

    public override double Survival(FamilyPoint point, double response) =>
        response < 0 ? 1
        : response >= point.Trials ? 0
        : RowFunctions.BetaBelow(Math.Floor(response) + 1, point.Trials - Math.Floor(response), Mean(point));

    public override double Sample(FamilyPoint point, RandomStream random) => SampleSuccesses(Mean(point), point.Trials, random);

    /// <summary>
    /// Rows with unequal trials may share a position only if their zeros are plain, when their mean trials serve.
    /// </summary>
    public override LikelihoodKernel Likelihood<TZeros>(Observations observations, TZeros zeros)
    {
        var successes = observations.Sums();
        var trials = observations.Means(row => observations.Trials[row]);
        return predictors => Evaluate(successes, trials, zeros, predictors);
    }

    // η Σy + n ln P(0), where ln P(0) = −trials · ln(1 + exp η)
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate<TZeros>(double[] successes, double[] trials, TZeros zeros, double[][] predictors)
        where TZeros : struct, IZeroTerm
    {
        var logit = Lanes.Of(predictors[0]);
        var total = Lanes.All(0);
        for (var i = 0; i < logit.Length; i++)
        {
            var logZero = -LaneFunctions.SoftPlus(logit[i], out var probability) * Lanes.Of(trials)[i];
            total += zeros.Evaluate(predictors, i, logZero, out var byLogZero) + Lanes.Of(successes)[i] * logit[i];
            logit[i] = Lanes.Of(successes)[i] - byLogZero * Lanes.Of(trials)[i] * probability;
        }

        return Vector512.Sum(total);
    }
}
