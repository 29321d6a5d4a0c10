using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>A count family without its zeros. The formula gives the mean before truncation.</summary>
internal sealed class ZeroTruncatedFamily(CountFamily counts) : Family
{
    public override string Name => $"truncated_{counts.Name}";

    public override Link Link => counts.Link;

    public override IReadOnlyList<FamilyParameter> Parameters => counts.Parameters;

    public override string? Requirement(double response, double trials) =>
        response == 0 ? $"1 or more (hurdle_{counts.Name} allows zeros)"
        : IsCount(response) ? null
        : "a whole number, 1 or more";

    public override double Mean(FamilyPoint point) => counts.Mean(point) / Kept(point);

    public override double LogDensity(FamilyPoint point, double response) =>
        response < 1 ? double.NegativeInfinity : counts.LogDensity(point, response) - Math.Log(Kept(point));

    public override double Cdf(FamilyPoint point, double response) => 1 - Survival(point, response);

    public override double Survival(FamilyPoint point, double response) =>
        response < 1 ? 1 : counts.Survival(point, response) / Kept(point);

    public override double Sample(FamilyPoint point, RandomStream random)
    {
        // Where most counts would be zeros, drawing until one is not could take for ever.
        if (Kept(point) < 0.2)
        {
            return SampleByInversion(point, random.NextDouble());
        }

        var count = 0.0;
        while (count == 0)
        {
            count = counts.Sample(point, random);
        }

        return count;
    }

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) =>
        counts.HasSufficientStatistics(constants);

    internal override double PartialMean(FamilyPoint point, double response) => counts.PartialMean(point, response) / Kept(point);

    internal override LikelihoodKernel Likelihood(Observations observations) =>
        counts.Likelihood(observations, new MissingZeros(observations.Counts()));

    /// <summary>The probability that truncation leaves.</summary>
    private double Kept(FamilyPoint point) => -SpecialFunctions.Expm1(counts.LogZero(point));

    private double SampleByInversion(FamilyPoint point, double uniform)
    {
        const double Negligible = 1e-12;
        var count = 1;
        var probability = Math.Exp(LogDensity(point, count));
        while (uniform > probability && probability > Negligible)
        {
            uniform -= probability;
            count++;
            probability = Math.Exp(LogDensity(point, count));
        }

        return count;
    }

    /// <summary>n (ln P(0) − ln(1 − P(0))).</summary>
    private readonly struct MissingZeros(double[] counts) : IZeroTerm
    {
        [MethodImpl(Lanes.Inline)]
        public Vector512<double> Evaluate(double[][] predictors, int i, Vector512<double> logZero, out Vector512<double> slope)
        {
            var kept = LaneFunctions.OneMinusExp(Vector512.MinNative(-logZero, Lanes.All(700)));
            var logOdds = logZero - LaneMath.Log(kept);
            slope = Lanes.Of(counts)[i] / kept;
            return Lanes.Of(counts)[i] * logOdds;
        }
    }
}
