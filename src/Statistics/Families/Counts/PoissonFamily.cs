using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Counts whose variance is their mean.</summary>
internal sealed class PoissonFamily : CountFamily
{
    private const double NormalAbove = 1e7;

    public override string Name => "poisson";

    public override Link Link => Link.Log;

    public static double SampleCount(double mean, RandomStream random) =>
        mean > NormalAbove ? Math.Round(mean + Math.Sqrt(mean) * random.NextNormal())
        : mean > 0 ? Poisson.Sample(random, mean)
        : 0;

    public override double Mean(FamilyPoint point) => Math.Exp(point.Location);

    public override double LogZero(FamilyPoint point) => -Mean(point);

    public override double LogDensity(FamilyPoint point, double response) =>
        response * point.Location - Mean(point) - LogFactorial(response);

    public override double Cdf(FamilyPoint point, double response) =>
        response < 0 ? 0 : RowFunctions.GammaAbove(Math.Floor(response) + 1, Mean(point));

    public override double Survival(FamilyPoint point, double response) =>
        response < 0 ? 1 : RowFunctions.GammaBelow(Math.Floor(response) + 1, Mean(point));

    public override double Sample(FamilyPoint point, RandomStream random) => SampleCount(Mean(point), random);

    public override LikelihoodKernel Likelihood<TZeros>(Observations observations, TZeros zeros)
    {
        var sums = observations.Sums();
        return predictors => Evaluate(sums, zeros, predictors);
    }

    internal override double PartialMean(FamilyPoint point, double response) => Mean(point) * Survival(point, response - 1);

    // η Σy + n ln P(0), where ln P(0) = −exp η
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate<TZeros>(double[] sums, TZeros zeros, double[][] predictors)
        where TZeros : struct, IZeroTerm
    {
        var logMean = Lanes.Of(predictors[0]);
        var total = Lanes.All(0);
        for (var i = 0; i < logMean.Length; i++)
        {
            var mean = LaneMath.Exp(logMean[i]);
            total += zeros.Evaluate(predictors, i, -mean, out var byLogZero) + Lanes.Of(sums)[i] * logMean[i];
            logMean[i] = Lanes.Of(sums)[i] - byLogZero * mean;
        }

        return Vector512.Sum(total);
    }
}
