using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Successes among trials whose probability varies from row to row as in <see cref="BetaFamily"/>.</summary>
internal sealed class BetaBinomialFamily : Family
{
    public override string Name => "beta_binomial";

    public override Link Link => Link.Logit;

    public override bool HasTrials => true;

    public override IReadOnlyList<FamilyParameter> Parameters { get; } = [FamilyParameter.Positive("phi") with { Unit = 0.5 }];

    public override string? Requirement(double response, double trials) =>
        BinomialFamily.RequirementOfSuccesses(response, trials);

    public override double Mean(FamilyPoint point) => SpecialFunctions.Logistic(point.Location);

    public override double LogDensity(FamilyPoint point, double response)
    {
        if (response > point.Trials)
        {
            return double.NegativeInfinity;
        }

        var (a, b) = BetaFamily.Shapes(point);
        var binomial = response * point.Location - point.Trials * RowFunctions.SoftPlus(point.Location);
        var spread =
            RowFunctions.LogRising(a, response)
            + RowFunctions.LogRising(b, point.Trials - response)
            - RowFunctions.LogRising(a + b, point.Trials);
        return BinomialFamily.LogWays(response, point.Trials) + binomial + spread;
    }

    public override double Cdf(FamilyPoint point, double response) => Sum(point, 0, Math.Min(response, point.Trials));

    public override double Survival(FamilyPoint point, double response) =>
        Sum(point, Math.Max(Math.Floor(response) + 1, 0), point.Trials);

    public override double Sample(FamilyPoint point, RandomStream random) =>
        BinomialFamily.SampleSuccesses(BetaFamily.SampleProportion(point, random), point.Trials, random);

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) => false;

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var successes = observations.Shared(row => observations.Response[row]);
        var trials = observations.Shared(row => observations.Trials[row]);
        return predictors => Evaluate(counts, successes, trials, predictors);
    }

    // The binomial's y η − n ln(1 + exp η), plus rising products that vanish as φ grows.
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] allSuccesses, double[] allTrials, double[][] predictors)
    {
        var logit = Lanes.Of(predictors[0]);
        var logPhi = Lanes.Of(predictors[1]);
        var total = Lanes.All(0);
        for (var i = 0; i < logit.Length; i++)
        {
            var successes = Lanes.Of(allSuccesses)[i];
            var trials = Lanes.Of(allTrials)[i];
            var phi = LaneMath.Exp(logPhi[i]);
            var softPlus = LaneFunctions.SoftPlus(logit[i], out var mean);
            var complement = LaneMath.Exp(-softPlus);
            var spread =
                LaneFunctions.LogRising(mean * phi, successes, out var byLogA)
                + LaneFunctions.LogRising(complement * phi, trials - successes, out var byLogB)
                - LaneFunctions.LogRising(phi, trials, out var byLogPhi);
            var count = Lanes.Of(counts)[i];
            total += count * (successes * logit[i] - trials * softPlus + spread);
            logit[i] = count * (successes - trials * mean + byLogA * complement - byLogB * mean);
            logPhi[i] = count * (byLogA + byLogB - byLogPhi);
        }

        return Vector512.Sum(total);
    }

    /// <summary>The chance of a count from the first to the last. Each count's probability follows from the one before.</summary>
    private double Sum(FamilyPoint point, double first, double last)
    {
        var (a, b) = BetaFamily.Shapes(point);
        var total = 0.0;
        var probability = 0.0;
        for (var count = first; count <= last; count++)
        {
            // The recurrence starts afresh at the first count, and wherever it has underflowed.
            probability = probability > 1e-300 ? probability : Math.Exp(LogDensity(point, count));
            total += probability;
            probability *= (point.Trials - count) * (count + a) / ((count + 1) * (point.Trials - count - 1 + b));
        }

        return Math.Min(total, 1);
    }
}
