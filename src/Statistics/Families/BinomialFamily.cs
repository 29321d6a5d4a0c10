using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Successes among trials; without trials, the Bernoulli.</summary>
public sealed class BinomialFamily(bool hasTrials) : Family
{
    private const int FewTrials = 40;

    public override string Name => hasTrials ? "binomial" : "bernoulli";

    public override Link Link => Link.Logit;

    public override bool HasTrials => hasTrials;

    public override string? Requirement(double response, double trials) =>
        !IsCount(trials) ? $"out of a whole number of trials, 0 or more, not {trials}"
        : IsCount(response) && response <= trials ? null
        : hasTrials ? $"a whole number from 0 to its {trials} trials"
        : "0 or 1";

    public override double Mean(FamilyPoint point) => SpecialFunctions.Logistic(point.Location);

    public override double LogDensity(FamilyPoint point, double response)
    {
        var (logit, trials) = (point.Location, point.Trials);
        var ways = trials == 1 ? 0 : LogFactorial(trials) - LogFactorial(response) - LogFactorial(trials - response);
        return ways + response * logit - trials * (Math.Max(logit, 0) + Math.Log(1 + Math.Exp(-Math.Abs(logit))));
    }

    public override double Cdf(FamilyPoint point, double response) => Binomial.CDF(Mean(point), (int)point.Trials, response);

    /// <summary>Many trials are halved at the median of their uniform variates, which is a beta variate.</summary>
    public override double Sample(FamilyPoint point, RandomStream random)
    {
        var (probability, trials, successes) = (Mean(point), point.Trials, 0.0);
        while (trials > FewTrials)
        {
            var rank = Math.Ceiling(trials / 2);
            var median = Beta.Sample(random, rank, trials + 1 - rank);
            (probability, trials, successes) =
                median < probability
                    ? ((probability - median) / (1 - median), trials - rank, successes + rank)
                    : (probability / median, rank - 1, successes);
        }

        return successes + Binomial.Sample(random, probability, (int)trials);
    }

    public override LikelihoodKernel Likelihood(Observations observations)
    {
        var (successes, trials) = (observations.Sums(), observations.Totals(row => observations.Trials[row]));
        return (predictors, _) => (Evaluate(successes, trials, predictors[0]), 0);
    }

    // y η − n ln(1 + exp η), written with exp(−|η|) so that it cannot overflow
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] successes, double[] trials, double[] predictor)
    {
        var logit = Lanes.Of(predictor);
        var total = Lanes.All(0);
        for (var i = 0; i < logit.Length; i++)
        {
            var odds = Vector512.Exp(-Vector512.Abs(logit[i]));
            var softPlus = Vector512.Log(Lanes.All(1) + odds) + Vector512.MaxNative(logit[i], Lanes.All(0));
            var probability = Lanes.IfNegative(logit[i], odds, Lanes.All(1)) / (Lanes.All(1) + odds);
            total += Lanes.Of(successes)[i] * logit[i] - Lanes.Of(trials)[i] * softPlus;
            logit[i] = Lanes.Of(successes)[i] - Lanes.Of(trials)[i] * probability;
        }

        return Vector512.Sum(total);
    }
}
