using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Waiting times, set by their mean.</summary>
internal sealed class ExponentialFamily : PositiveFamily
{
    public override string Name => "exponential";

    public override string? Requirement(double response, double trials) => response >= 0 ? null : "0 or more";

    public override double Cdf(FamilyPoint point, double response) =>
        LatentDistribution.Gumbel.Cdf(LogOf(response) - point.Location);

    public override double Survival(FamilyPoint point, double response) => Math.Exp(-Math.Max(response, 0) / Mean(point));

    public override double Sample(FamilyPoint point, RandomStream random) => -Mean(point) * Math.Log(random.NextDouble());

    internal override double PartialMean(FamilyPoint point, double response) =>
        (Math.Max(response, 0) + Mean(point)) * Survival(point, response);

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var sums = observations.Sums();
        return predictors => Evaluate(counts, sums, predictors[0]);
    }

    [MethodImpl(Lanes.Hot)]
    internal override void LogTails(Tails tails)
    {
        var logMean = Lanes.Of(tails.Predictors[0]);
        for (var i = 0; i < logMean.Length; i++)
        {
            var logHazard = Lanes.Of(tails.LogBounds)[i] - logMean[i];
            Lanes.Of(tails.Logs)[i] = LatentDistribution.Gumbel.LogTail(logHazard, Lanes.Of(tails.Sides)[i], out var slope);
            logMean[i] = -slope;
        }
    }

    protected override double LogDensityInRange(FamilyPoint point, double response) => -point.Location - response / Mean(point);

    // −n η − exp(−η) Σy
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] sums, double[] predictor)
    {
        var logMean = Lanes.Of(predictor);
        var total = Lanes.All(0);
        for (var i = 0; i < logMean.Length; i++)
        {
            var expected = LaneMath.Exp(-logMean[i]) * Lanes.Of(sums)[i];
            total -= Lanes.Of(counts)[i] * logMean[i] + expected;
            logMean[i] = expected - Lanes.Of(counts)[i];
        }

        return Vector512.Sum(total);
    }
}
