using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Azzalini's skew normal, set by its mean and standard deviation: u = m + s·z has density 2 φ(u) Φ(αu),
/// where m and s are that density's own mean and standard deviation.
/// </summary>
internal sealed class SkewNormalFamily : LocationScaleFamily
{
    private const int QuadratureNodes = 20;
    private const double HalfNormalMean = 2 / Constants.Sqrt2Pi;

    public override string Name => "skew_normal";

    public override IReadOnlyList<FamilyParameter> Parameters { get; } =
    [FamilyParameter.Sigma, new("alpha", Link.Identity, new Prior("normal", 0, 4), Start: 0) { Unit = 0.4 }];

    public override double StandardLogDensity(FamilyPoint point, double z)
    {
        var alpha = point.Parameter(1);
        var (mean, sd) = Moments(alpha);
        var u = mean + sd * z;
        return Math.Log(HalfNormalMean * sd) - 0.5 * u * u + NormalTail.LogCdf(alpha * u);
    }

    public override double StandardCdf(FamilyPoint point, double z) => Cdf(point.Parameter(1), z);

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) => false;

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var responses = observations.Means();
        return predictors => Evaluate(counts, responses, predictors);
    }

    protected override double StandardSurvival(FamilyPoint point, double z) => Cdf(-point.Parameter(1), -z);

    [MethodImpl(Lanes.Hot)]
    protected override Vector512<double> StandardLogDensity(double[][] predictors, int vector, Vector512<double> z)
    {
        var skew = new SkewTerms(Lanes.Of(predictors[2])[vector]);
        var u = skew.Mean + skew.Sd * z;
        return Lanes.All(Math.Log(HalfNormalMean)) + skew.LogSd - 0.5 * u * u + NormalTail.LogCdf(skew.Alpha * u, out _);
    }

    /// <summary>u is a weighted sum of a half-normal and a normal variate.</summary>
    protected override double StandardSample(FamilyPoint point, RandomStream random)
    {
        var alpha = point.Parameter(1);
        var (mean, sd) = Moments(alpha);
        var u = (alpha * Math.Abs(random.NextNormal()) + random.NextNormal()) / Math.Sqrt(1 + alpha * alpha);
        return (u - mean) / sd;
    }

    /// <summary>m = √(2/π) α / √(1 + α²), and s = √(1 − m²).</summary>
    private static (double Mean, double Sd) Moments(double alpha)
    {
        var mean = HalfNormalMean * alpha / Math.Sqrt(1 + alpha * alpha);
        return (mean, Math.Sqrt(1 - mean * mean));
    }

    /// <summary>Φ(u) − 2 T(u, α), where Owen's T is even in u and odd in α.</summary>
    private static double Cdf(double alpha, double z)
    {
        var (mean, sd) = Moments(alpha);
        var u = mean + sd * z;
        return Math.Clamp(RowFunctions.NormalCdf(u) - 2 * Math.CopySign(OwensT(Math.Abs(u), Math.Abs(alpha)), alpha), 0, 1);
    }

    /// <summary>Owen's T for h, a ≥ 0. His reflection keeps the integral within [0, 1], where it is smooth.</summary>
    private static double OwensT(double h, double a)
    {
        if (a > 1)
        {
            var tail = RowFunctions.NormalCdf(-h);
            var farTail = RowFunctions.NormalCdf(-a * h);
            return 0.5 * (tail + farTail) - tail * farTail - OwensT(a * h, 1 / a);
        }

        return Integrate.GaussLegendre(x => Math.Exp(-0.5 * h * h * (1 + x * x)) / (1 + x * x), 0, a, QuadratureNodes)
            / Constants.Pi2;
    }

    // ln s − ln σ − u²/2 + ln Φ(αu)
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] responses, double[][] predictors)
    {
        var location = Lanes.Of(predictors[0]);
        var logSigma = Lanes.Of(predictors[1]);
        var alpha = Lanes.Of(predictors[2]);
        var skew = new SkewTerms(alpha[0]);
        var total = Lanes.All(0);
        for (var i = 0; i < location.Length; i++)
        {
            if (alpha[i] != skew.Alpha)
            {
                skew = new SkewTerms(alpha[i]);
            }

            var inverseSigma = LaneMath.Exp(-logSigma[i]);
            var z = (Lanes.Of(responses)[i] - location[i]) * inverseSigma;
            var u = skew.Mean + skew.Sd * z;
            var logCdf = NormalTail.LogCdf(skew.Alpha * u, out var hazard);
            var count = Lanes.Of(counts)[i];
            var byU = count * (skew.Alpha * hazard - u);
            total += count * (skew.LogSd - logSigma[i] - 0.5 * u * u + logCdf);
            location[i] = -skew.Sd * byU * inverseSigma;
            logSigma[i] = -skew.Sd * byU * z - count;
            alpha[i] = byU * (skew.LogSdSlope * skew.Sd * z + skew.MeanSlope) + count * (u * hazard + skew.LogSdSlope);
        }

        return Vector512.Sum(total);
    }

    /// <summary>What depends on α alone, which is worked out again only where α changes.</summary>
    private readonly struct SkewTerms
    {
        public readonly Vector512<double> Alpha;

        // The moments of u.
        public readonly Vector512<double> Mean;
        public readonly Vector512<double> Sd;
        public readonly Vector512<double> LogSd;

        // Their derivatives by α.
        public readonly Vector512<double> MeanSlope;
        public readonly Vector512<double> LogSdSlope;

        public SkewTerms(Vector512<double> alpha)
        {
            var shrink = Lanes.All(1) / Vector512.Sqrt(Lanes.All(1) + alpha * alpha);
            Alpha = alpha;
            Mean = HalfNormalMean * alpha * shrink;
            Sd = Vector512.Sqrt(Lanes.All(1) - Mean * Mean);
            LogSd = LaneMath.Log(Sd);
            MeanSlope = HalfNormalMean * shrink * shrink * shrink;
            LogSdSlope = -Mean * MeanSlope / (Sd * Sd);
        }
    }
}
