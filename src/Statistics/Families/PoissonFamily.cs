using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

public sealed class PoissonFamily : Family
{
    private const double NormalAbove = 1e7;

    public override string Name => "poisson";

    public override Link Link => Link.Log;

    public static double SampleCount(double mean, RandomStream random) =>
        mean > NormalAbove ? Math.Round(mean + Math.Sqrt(mean) * random.NextNormal())
        : mean > 0 ? Poisson.Sample(random, mean)
        : 0;

    public override string? Requirement(double response, double trials) => IsCount(response) ? null : "a whole number, 0 or more";

    public override double Mean(FamilyPoint point) => Math.Exp(point.Location);

    public override double LogDensity(FamilyPoint point, double response) =>
        response * point.Location - Mean(point) - LogFactorial(response);

    public override double Cdf(FamilyPoint point, double response) =>
        response < 0 ? 0 : Poisson.CDF(Mean(point), Math.Floor(response));

    public override double Sample(FamilyPoint point, RandomStream random) => SampleCount(Mean(point), random);

    public override LikelihoodKernel Likelihood(Observations observations)
    {
        var (counts, sums) = (observations.Counts(), observations.Sums());
        return (predictors, _) => (Evaluate(counts, sums, predictors[0]), 0);
    }

    // η Σy − n exp η
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] sums, double[] predictor)
    {
        var logMean = Lanes.Of(predictor);
        var total = Lanes.All(0);
        for (var i = 0; i < logMean.Length; i++)
        {
            var expected = Vector512.Exp(logMean[i]) * Lanes.Of(counts)[i];
            total += Lanes.Of(sums)[i] * logMean[i] - expected;
            logMean[i] = Lanes.Of(sums)[i] - expected;
        }

        return Vector512.Sum(total);
    }
}
