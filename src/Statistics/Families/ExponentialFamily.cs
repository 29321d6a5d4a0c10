using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Waiting times, set by their mean.</summary>
public sealed class ExponentialFamily : Family
{
    public override string Name => "exponential";

    public override Link Link => Link.Log;

    public override bool IsDiscrete => false;

    public override string? Requirement(double response, double trials) => response >= 0 ? null : "0 or more";

    public override double Mean(FamilyPoint point) => Math.Exp(point.Location);

    public override double LogDensity(FamilyPoint point, double response) => -point.Location - response / Mean(point);

    public override double Cdf(FamilyPoint point, double response) => 1 - Math.Exp(-Math.Max(response, 0) / Mean(point));

    public override double Sample(FamilyPoint point, RandomStream random) => -Mean(point) * Math.Log(random.NextDouble());

    public override LikelihoodKernel Likelihood(Observations observations)
    {
        var (counts, sums) = (observations.Counts(), observations.Sums());
        return (predictors, _) => (Evaluate(counts, sums, predictors[0]), 0);
    }

    // −n η − exp(−η) Σy
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] sums, double[] predictor)
    {
        var logMean = Lanes.Of(predictor);
        var total = Lanes.All(0);
        for (var i = 0; i < logMean.Length; i++)
        {
            var expected = Vector512.Exp(-logMean[i]) * Lanes.Of(sums)[i];
            total -= Lanes.Of(counts)[i] * logMean[i] + expected;
            logMean[i] = expected - Lanes.Of(counts)[i];
        }

        return Vector512.Sum(total);
    }
}
