using MathNet.Numerics.Distributions;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// A distribution that a size on arrival can be written as, with its parameters in the order that priors have them.
/// </summary>
/// <param name="Create">Gives null for finite parameters that the distribution cannot have.</param>
internal sealed record WrittenDistribution(IReadOnlyList<string> Parameters, Func<double[], SizeDistribution?> Create)
{
    public static IReadOnlyDictionary<string, WrittenDistribution> Known { get; } =
        new Dictionary<string, WrittenDistribution>
        {
            ["normal"] = new(["mean", "sd"], a => Gaussian(a[0], a[1])) { CentrePosition = 0 },
            ["student_t"] = new(["df", "centre", "scale"], a => Student(a[0], a[1], a[2])) { CentrePosition = 1 },
            ["lognormal"] = new(["meanlog", "sdlog"], a => Lognormal(a[0], a[1])),
            ["gamma"] = new(["shape", "rate"], a => GammaOf(a[0], a[1])),
            ["exponential"] = new(["rate"], a => GammaOf(1, a[0])),
            ["uniform"] = new(["min", "max"], a => a[0] < a[1] ? SizeCurve.Uniform(a[0], a[1]) : null),
            ["beta"] = new(["a", "b"], a => BetaOf(a[0], a[1])),
        };

    /// <summary>Which parameter is the middle of the distribution, if one is.</summary>
    public int? CentrePosition { get; private init; }

    private static ScaledShape? Gaussian(double mean, double sd) => sd > 1e-100 ? new(mean, sd, StandardShape.Gaussian) : null;

    private static SizeCurve? Student(double freedom, double centre, double scale) =>
        freedom > 0 && scale > 0 ? new(centre, size => StudentT.CDF(centre, scale, freedom, size)) : null;

    private static SizeCurve? Lognormal(double meanLog, double sdLog) =>
        sdLog > 0 ? new(Math.Exp(meanLog), size => size > 0 ? Normal.CDF(meanLog, sdLog, Math.Log(size)) : 0) : null;

    private static SizeCurve? GammaOf(double shape, double rate) =>
        shape > 0 && rate > 0 ? new(shape / rate, size => size > 0 ? Gamma.CDF(shape, rate, size) : 0) : null;

    private static SizeCurve? BetaOf(double a, double b) =>
        a > 0 && b > 0 ? new(a / (a + b), size => Beta.CDF(a, b, Math.Clamp(size, 0, 1))) : null;
}
