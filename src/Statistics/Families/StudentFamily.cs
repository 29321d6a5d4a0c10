using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;
using static MathNet.Numerics.SpecialFunctions;

namespace Quadrat.Statistics.Families;

public sealed class StudentFamily(double nu = double.NaN) : LocationScaleFamily
{
    private readonly double _logConstant = double.IsNaN(nu) ? nu : LogConstant(nu);

    public override string Name => "student";

    public override ShapeParameter ShapeParameter => new("nu", "gamma(2, 0.1)", Lower: 1, Start: 8);

    public override double Shape => nu;

    public override bool HasSufficientStatistics => false;

    public override Family WithShape(double shape) => new StudentFamily(shape);

    public override double StandardLogDensity(double z) => _logConstant - 0.5 * (nu + 1) * Math.Log(1 + z * z / nu);

    public override double StandardCdf(double z) => StudentT.CDF(0, 1, nu, z);

    public override LikelihoodKernel Likelihood(Observations observations)
    {
        var (counts, responses, rows) = (observations.Counts(), observations.Means(), observations.Response.Length);
        return (predictors, shape) =>
        {
            var (total, slope) = Evaluate(counts, responses, predictors, shape);
            var constantSlope = 0.5 * (DiGamma((shape + 1) / 2) - DiGamma(shape / 2) - 1 / shape);
            return (total + rows * LogConstant(shape), slope + rows * constantSlope);
        };
    }

    protected override double StandardSample(RandomStream random) => StudentT.Sample(random, 0, 1, nu);

    private static double LogConstant(double nu) => GammaLn((nu + 1) / 2) - GammaLn(nu / 2) - 0.5 * Math.Log(nu * Math.PI);

    // −ln σ − (ν + 1)/2 · ln(1 + z²/ν)
    [MethodImpl(Lanes.Hot)]
    private static (double, double) Evaluate(double[] counts, double[] responses, double[][] predictors, double nu)
    {
        var location = Lanes.Of(predictors[0]);
        var logSigma = Lanes.Of(predictors[1]);
        var (total, nuSlope) = (Lanes.All(0), Lanes.All(0));
        for (var i = 0; i < location.Length; i++)
        {
            var inverseSigma = Vector512.Exp(-logSigma[i]);
            var z = (Lanes.Of(responses)[i] - location[i]) * inverseSigma;
            var spread = Lanes.All(1) + z * z * (1 / nu);
            var logSpread = Vector512.Log(spread);
            var count = Lanes.Of(counts)[i];
            var pull = count * z * ((nu + 1) / nu) / spread;
            total -= count * (logSigma[i] + 0.5 * (nu + 1) * logSpread);
            nuSlope += pull * z * (1 / nu) - count * logSpread;
            location[i] = pull * inverseSigma;
            logSigma[i] = pull * z - count;
        }

        return (Vector512.Sum(total), 0.5 * Vector512.Sum(nuSlope));
    }
}
