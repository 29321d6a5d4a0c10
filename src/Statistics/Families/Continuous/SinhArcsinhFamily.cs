using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// The distribution of Jones and Pewsey (2009): sinh(tail · asinh z − skew) is standard normal. A positive skew lengthens the
/// right side, and a tail below 1 makes both sides heavier than a normal's. The location is the mean only without skew.
/// </summary>
internal sealed class SinhArcsinhFamily : LocationScaleFamily
{
    private const double QuadratureStep = 0.2;

    /// <summary>The density of asinh N for a standard normal N, at 0 and at each step above it, times the step.</summary>
    private static readonly double[] QuadratureWeights = Generate.LinearRangeMap(0, QuadratureStep, 4, t =>
        QuadratureStep * Math.Cosh(t) * Math.Exp(-0.5 * Math.Sinh(t) * Math.Sinh(t)) / Constants.Sqrt2Pi
    );

    public override string Name => "sinh_arcsinh";

    public override IReadOnlyList<FamilyParameter> Parameters { get; } =
    [
        FamilyParameter.Sigma,
        new("skew", Link.Identity, new Prior("normal", 0, 1.5), Start: 0) { Unit = 0.15 },
        new("tail", Link.Log, new Prior("lognormal", 0, 1), Start: 1) { Unit = 0.1 },
    ];

    /// <summary>E z = sinh(skew / tail) · E cosh(asinh(N) / tail), the last by the trapezium rule.</summary>
    public override double Mean(FamilyPoint point)
    {
        // At each step, power is exp(t / tail), so that power + 1 / power is the cosh at t and at −t together.
        var growth = Math.Exp(QuadratureStep / Tail(point));
        var power = 1.0;
        var meanCosh = QuadratureWeights[0];
        foreach (var weight in QuadratureWeights.AsSpan(1))
        {
            power *= growth;
            meanCosh += weight * (power + 1 / power);
        }

        return point.Location + Sigma(point) * Math.Sinh(Skew(point) / Tail(point)) * meanCosh;
    }

    public override double StandardLogDensity(FamilyPoint point, double z)
    {
        var normal = AsNormal(point, z);
        if (!double.IsFinite(normal * normal))
        {
            return double.NegativeInfinity;
        }

        var logStretch = point.Parameter(2) + 0.5 * Math.Log((1 + normal * normal) / (1 + z * z));
        return logStretch - 0.5 * normal * normal - Constants.LogSqrt2Pi;
    }

    public override double StandardCdf(FamilyPoint point, double z) => RowFunctions.NormalCdf(AsNormal(point, z));

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) => false;

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var responses = observations.Shared(row => observations.Response[row]);

        // Far from the data the density underflows, so padding takes a response that lies among them.
        var typical = observations.Response.Average();
        responses = [.. responses.Zip(counts, (response, count) => count > 0 ? response : typical)];
        return predictors => Evaluate(counts, responses, predictors);
    }

    protected override double StandardSurvival(FamilyPoint point, double z) => RowFunctions.NormalCdf(-AsNormal(point, z));

    protected override double StandardSample(FamilyPoint point, RandomStream random) =>
        Math.Sinh((Math.Asinh(random.NextNormal()) + Skew(point)) / Tail(point));

    private static double Skew(FamilyPoint point) => point.Parameter(1);

    private static double Tail(FamilyPoint point) => Math.Exp(point.Parameter(2));

    private static double AsNormal(FamilyPoint point, double z) => Math.Sinh(Tail(point) * Math.Asinh(z) - Skew(point));

    // With w = tail · asinh z − skew: ln tail − ln σ + ln(cosh w / √(1 + z²)) − ½ sinh² w
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[] responses, double[][] predictors)
    {
        var location = Lanes.Of(predictors[0]);
        var logSigma = Lanes.Of(predictors[1]);
        var skew = Lanes.Of(predictors[2]);
        var logTail = Lanes.Of(predictors[3]);
        var total = Lanes.All(0);
        for (var i = 0; i < location.Length; i++)
        {
            var inverseSigma = LaneMath.Exp(-logSigma[i]);
            var tail = LaneMath.Exp(logTail[i]);
            var z = (Lanes.Of(responses)[i] - location[i]) * inverseSigma;
            var root = Vector512.Sqrt(Lanes.All(1) + z * z);
            var inverseRoot = Lanes.All(1) / root;
            var stretched = tail * Vector512.CopySign(LaneMath.Log(Vector512.Abs(z) + root), z);
            var halfExp = 0.5 * LaneMath.Exp(stretched - skew[i]);
            var sinh = halfExp - Lanes.All(0.25) / halfExp;
            var cosh = 2 * halfExp - sinh;
            var count = Lanes.Of(counts)[i];
            var byW = count * (sinh / cosh - sinh * cosh);
            var byZ = (byW * tail - count * z * inverseRoot) * inverseRoot;
            total += count * (logTail[i] - logSigma[i] + LaneMath.Log(cosh * inverseRoot) - 0.5 * sinh * sinh);
            location[i] = -byZ * inverseSigma;
            logSigma[i] = -byZ * z - count;
            skew[i] = -byW;
            logTail[i] = byW * stretched + count;
        }

        return Vector512.Sum(total);
    }
}
