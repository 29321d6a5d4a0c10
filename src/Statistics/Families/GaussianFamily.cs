using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

public sealed class GaussianFamily : LocationScaleFamily
{
    public override string Name => "gaussian";

    public override double StandardLogDensity(double z) => -0.5 * z * z - Constants.LogSqrt2Pi;

    public override double StandardCdf(double z) => Normal.CDF(0, 1, z);

    public override LikelihoodKernel Likelihood(Observations observations)
    {
        var (counts, means) = (observations.Counts(), observations.Means());
        var squares = observations.Totals(row =>
            Math.Pow(observations.Response[row] - means[observations.PositionOfRow[row]], 2)
        );
        return (predictors, _) => (Evaluate(counts, means, squares, predictors), 0);
    }

    protected override double StandardSample(RandomStream random) => random.NextNormal();

    // −n ln σ − (n (ȳ − μ)² + Σ (y − ȳ)²) / 2σ²
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] means, double[] squares, double[][] predictors)
    {
        var location = Lanes.Of(predictors[0]);
        var logSigma = Lanes.Of(predictors[1]);
        var total = Lanes.All(0);
        for (var i = 0; i < location.Length; i++)
        {
            var precision = Vector512.Exp(-2 * logSigma[i]);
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
