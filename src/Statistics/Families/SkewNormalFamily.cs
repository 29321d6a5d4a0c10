using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Azzalini's skew normal, set by its mean and standard deviation: u = m + s·z has density 2 φ(u) Φ(αu),
/// where m and s are that density's own mean and standard deviation.
/// </summary>
public sealed class SkewNormalFamily : LocationScaleFamily
{
    private const int QuadratureNodes = 20;

    private readonly double _alpha,
        _mean,
        _sd,
        _logConstant;

    public SkewNormalFamily(double alpha = 0)
    {
        _alpha = alpha;
        _mean = Math.Sqrt(2 / Math.PI) * alpha / Math.Sqrt(1 + alpha * alpha);
        _sd = Math.Sqrt(1 - _mean * _mean);
        _logConstant = Math.Log(2 * _sd) - Constants.LogSqrt2Pi;
    }

    public override string Name => "skew_normal";

    public override ShapeParameter ShapeParameter => new("alpha", "normal(0, 4)", double.NegativeInfinity, Start: 0);

    public override double Shape => _alpha;

    public override bool HasSufficientStatistics => false;

    public override Family WithShape(double shape) => new SkewNormalFamily(shape);

    public override double StandardLogDensity(double z)
    {
        var u = _mean + _sd * z;
        return _logConstant - 0.5 * u * u + NormalTail.LogCdf(_alpha * u);
    }

    public override double StandardCdf(double z)
    {
        var u = _mean + _sd * z;
        return Math.Clamp(Normal.CDF(0, 1, u) - 2 * Math.Sign(_alpha) * OwensT(Math.Abs(u), Math.Abs(_alpha)), 0, 1);
    }

    public override LikelihoodKernel Likelihood(Observations observations)
    {
        var (counts, responses) = (observations.Counts(), observations.Means());
        return (predictors, shape) => new SkewNormalFamily(shape).Evaluate(counts, responses, predictors);
    }

    protected override double StandardSample(RandomStream random)
    {
        var u = (_alpha * Math.Abs(random.NextNormal()) + random.NextNormal()) / Math.Sqrt(1 + _alpha * _alpha);
        return (u - _mean) / _sd;
    }

    /// <summary>Owen's T for h, a ≥ 0. His reflection keeps the integral within [0, 1], where it is smooth.</summary>
    private static double OwensT(double h, double a)
    {
        if (a <= 1)
        {
            return Integrate.GaussLegendre(x => Math.Exp(-0.5 * h * h * (1 + x * x)) / (1 + x * x), 0, a, QuadratureNodes)
                / Constants.Pi2;
        }

        var (tail, farTail) = (Normal.CDF(0, 1, -h), Normal.CDF(0, 1, -a * h));
        return 0.5 * (tail + farTail) - tail * farTail - OwensT(a * h, 1 / a);
    }

    [MethodImpl(Lanes.Hot)]
    private (double, double) Evaluate(double[] counts, double[] responses, double[][] predictors)
    {
        var meanSlope = Math.Sqrt(2 / Math.PI) * Math.Pow(1 + _alpha * _alpha, -1.5);
        var sdSlope = -_mean * meanSlope / _sd;
        var location = Lanes.Of(predictors[0]);
        var logSigma = Lanes.Of(predictors[1]);
        var (total, alphaSlope) = (Lanes.All(0), Lanes.All(0));
        for (var i = 0; i < location.Length; i++)
        {
            var inverseSigma = Vector512.Exp(-logSigma[i]);
            var z = (Lanes.Of(responses)[i] - location[i]) * inverseSigma;
            var u = Lanes.All(_mean) + _sd * z;
            var logCdf = NormalTail.LogCdf(_alpha * u, out var hazard);
            var count = Lanes.Of(counts)[i];
            var byU = count * (_alpha * hazard - u);
            total += count * (Lanes.All(_logConstant) - logSigma[i] - 0.5 * u * u + logCdf);
            alphaSlope += byU * (sdSlope * z + Lanes.All(meanSlope)) + count * (u * hazard + Lanes.All(sdSlope / _sd));
            location[i] = -_sd * byU * inverseSigma;
            logSigma[i] = -_sd * byU * z - count;
        }

        return (Vector512.Sum(total), Vector512.Sum(alphaSlope));
    }
}
