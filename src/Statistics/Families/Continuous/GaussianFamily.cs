using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>The normal distribution.</summary>
internal sealed class GaussianFamily : LocationScaleFamily
{
    public override string Name => "gaussian";

    public override IReadOnlyList<FamilyParameter> Parameters { get; } = [FamilyParameter.Sigma];

    /// <summary>The tails at bounds on the scale on which the distribution is normal.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void LogTails(Tails tails, double[] bounds)
    {
        var location = Lanes.Of(tails.Predictors[0]);
        var logSigma = Lanes.Of(tails.Predictors[1]);
        for (var i = 0; i < location.Length; i++)
        {
            var inverseSigma = LaneMath.Exp(-logSigma[i]);
            var z = (Lanes.Of(bounds)[i] - location[i]) * inverseSigma;
            Lanes.Of(tails.Logs)[i] = LatentDistribution.Normal.LogTail(z, Lanes.Of(tails.Sides)[i], out var slope);
            location[i] = -slope * inverseSigma;
            logSigma[i] = -slope * z;
        }
    }

    public override double StandardLogDensity(FamilyPoint point, double z) => -0.5 * z * z - Constants.LogSqrt2Pi;

    public override double StandardCdf(FamilyPoint point, double z) => RowFunctions.NormalCdf(z);

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var means = observations.Means();
        var squares = observations.Totals(row =>
            Math.Pow(observations.Response[row] - means[observations.PositionOfRow[row]], 2)
        );
        return predictors => Evaluate(counts, means, squares, predictors);
    }

    internal override void LogTails(Tails tails) => LogTails(tails, tails.Bounds);

    [MethodImpl(Lanes.Hot)]
    protected override Vector512<double> StandardLogDensity(double[][] predictors, int vector, Vector512<double> z) =>
        -0.5 * z * z - Lanes.All(Constants.LogSqrt2Pi);

    protected override double StandardSample(FamilyPoint point, RandomStream random) => random.NextNormal();

    protected override double StandardPartialMean(FamilyPoint point, double z) => Math.Exp(StandardLogDensity(point, z));

    // −n ln σ − (n (ȳ − μ)² + Σ (y − ȳ)²) / 2σ²
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] means, double[] squares, double[][] predictors)
    {
        var location = Lanes.Of(predictors[0]);
        var logSigma = Lanes.Of(predictors[1]);
        var total = Lanes.All(0);
        var lastLogSigma = Lanes.All(0);
        var precision = Lanes.All(1);
        for (var i = 0; i < location.Length; i++)
        {
            // Unless σ has a formula it is the same in every row, and one exponential serves them all.
            if (logSigma[i] != lastLogSigma)
            {
                lastLogSigma = logSigma[i];
                precision = LaneMath.Exp(-2 * lastLogSigma);
            }

            var count = Lanes.Of(counts)[i];
            var residual = Lanes.Of(means)[i] - location[i];
            var misfit = (count * residual * residual + Lanes.Of(squares)[i]) * precision;
            total -= count * logSigma[i] + 0.5 * misfit;
            location[i] = count * residual * precision;
            logSigma[i] = misfit - count;
        }

        return Vector512.Sum(total);
    }
}
