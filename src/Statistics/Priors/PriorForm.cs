using MathNet.Numerics.Distributions;

namespace Quadrat.Statistics.Priors;

/// <summary>
/// A kind of distribution that a prior can name. Each function takes the values of its arguments, in their order.
/// </summary>
/// <param name="Arguments">Their names, for messages.</param>
/// <param name="Density">The log density at a value, up to a constant, and its derivative.</param>
internal sealed record PriorForm(
    string[] Arguments,
    Func<double[], Bounds> Support,
    Func<double[], IContinuousDistribution> Distribution,
    Func<double[], double, (double LogDensity, double Slope)> Density
)
{
    public static IReadOnlyDictionary<string, PriorForm> ByName { get; } =
        new OrderedDictionary<string, PriorForm>
        {
            ["normal"] = new(["mean", "sd"], Anywhere, a => new Normal(a[0], a[1]), (a, x) => NormalAt(x, a[0], a[1])),
            ["student_t"] = new(
                ["df", "centre", "scale"],
                Anywhere,
                a => new StudentT(a[1], a[2], a[0]),
                (a, x) => StudentAt(x, a[0], a[1], a[2])
            ),
            ["cauchy"] = new(
                ["centre", "scale"],
                Anywhere,
                a => new Cauchy(a[0], a[1]),
                (a, x) => StudentAt(x, df: 1, a[0], a[1])
            ),
            ["logistic"] = new(["centre", "scale"], Anywhere, a => new Logistic(a[0], a[1]), (a, x) => LogisticAt(x, a[0], a[1])),
            ["lognormal"] = new(
                ["meanlog", "sdlog"],
                Positive,
                a => new LogNormal(a[0], a[1]),
                (a, x) => LognormalAt(x, a[0], a[1])
            ),
            ["exponential"] = new(["rate"], Positive, a => new Exponential(a[0]), (a, x) => ExponentialAt(x, a[0])),
            ["gamma"] = new(["shape", "rate"], Positive, a => new Gamma(a[0], a[1]), (a, x) => GammaAt(x, a[0], a[1])),
            ["inv_gamma"] = new(
                ["shape", "scale"],
                Positive,
                a => new InverseGamma(a[0], a[1]),
                (a, x) => InverseGammaAt(x, a[0], a[1])
            ),
            ["beta"] = new(["a", "b"], _ => new Bounds(0, 1), a => new Beta(a[0], a[1]), (a, x) => BetaAt(x, a[0], a[1])),
            [Prior.Uniform] = new(
                ["lower", "upper"],
                a => new Bounds(a[0], a[1]),
                a => new ContinuousUniform(a[0], a[1]),
                (_, _) => (0, 0)
            ),
            [Prior.Lkj] = new(["eta"], _ => new Bounds(-1, 1), _ => throw NotOfOneTerm(), (_, _) => throw NotOfOneTerm()),
        };

    /// <summary>Every argument but a location or a bound must be above 0.</summary>
    public static bool MustBePositive(string argument) => argument is not ("mean" or "centre" or "meanlog" or "lower" or "upper");

    private static Bounds Anywhere(double[] arguments) => Bounds.None;

    private static Bounds Positive(double[] arguments) => Bounds.Positive;

    private static (double, double) NormalAt(double x, double mean, double sd)
    {
        var logDensity = -0.5 * Square((x - mean) / sd);
        var slope = (mean - x) / Square(sd);
        return (logDensity, slope);
    }

    private static (double, double) StudentAt(double x, double df, double centre, double scale)
    {
        var distance = x - centre;
        var logDensity = -0.5 * (df + 1) * Math.Log(1 + Square(distance / scale) / df);
        var slope = -(df + 1) * distance / (df * Square(scale) + Square(distance));
        return (logDensity, slope);
    }

    /// <summary>The density is symmetric, so it is taken on the side where the exponential cannot overflow.</summary>
    private static (double, double) LogisticAt(double x, double centre, double scale)
    {
        var distance = x - centre;
        var size = Math.Abs(distance / scale);
        var logDensity = -size - 2 * Math.Log(1 + Math.Exp(-size));
        var slope = -Math.Tanh(distance / (2 * scale)) / scale;
        return (logDensity, slope);
    }

    private static (double, double) LognormalAt(double x, double meanLog, double sdLog)
    {
        var log = Math.Log(x);
        var logDensity = -log - 0.5 * Square((log - meanLog) / sdLog);
        var slope = -(1 + (log - meanLog) / Square(sdLog)) / x;
        return (logDensity, slope);
    }

    private static (double, double) ExponentialAt(double x, double rate) => (-rate * x, -rate);

    private static (double, double) GammaAt(double x, double shape, double rate)
    {
        var logDensity = (shape - 1) * Math.Log(x) - rate * x;
        var slope = (shape - 1) / x - rate;
        return (logDensity, slope);
    }

    private static (double, double) InverseGammaAt(double x, double shape, double scale)
    {
        var logDensity = -(shape + 1) * Math.Log(x) - scale / x;
        var slope = (scale / x - shape - 1) / x;
        return (logDensity, slope);
    }

    private static (double, double) BetaAt(double x, double a, double b)
    {
        var logDensity = (a - 1) * Math.Log(x) + (b - 1) * Math.Log(1 - x);
        var slope = (a - 1) / x - (b - 1) / (1 - x);
        return (logDensity, slope);
    }

    private static double Square(double value) => value * value;

    private static NotSupportedException NotOfOneTerm() => new("LKJ is a prior on a whole matrix.");
}
