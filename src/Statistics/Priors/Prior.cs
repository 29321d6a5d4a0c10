using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Priors;

/// <summary>A prior distribution as written, such as <c>normal(0, 1)</c>.</summary>
public sealed class Prior
{
    public const string Lkj = "lkj";
    public const string Uniform = "uniform";

    private static readonly OrderedDictionary<string, Form> Forms = new()
    {
        ["normal"] = new(
            ["mean", "sd"],
            _ => Bounds.None,
            a => new Normal(a[0], a[1]),
            (a, x) => (-0.5 * Square((x - a[0]) / a[1]), (a[0] - x) / Square(a[1]))
        ),
        ["student_t"] = new(
            ["df", "centre", "scale"],
            _ => Bounds.None,
            a => new StudentT(a[1], a[2], a[0]),
            (a, x) => Student(a[0], x - a[1], a[2])
        ),
        ["cauchy"] = new(
            ["centre", "scale"],
            _ => Bounds.None,
            a => new Cauchy(a[0], a[1]),
            (a, x) => Student(1, x - a[0], a[1])
        ),
        ["logistic"] = new(
            ["centre", "scale"],
            _ => Bounds.None,
            a => new Logistic(a[0], a[1]),
            (a, x) => Logistic(x - a[0], a[1])
        ),
        ["lognormal"] = new(
            ["meanlog", "sdlog"],
            _ => Bounds.Positive,
            a => new LogNormal(a[0], a[1]),
            (a, x) => (-Math.Log(x) - 0.5 * Square((Math.Log(x) - a[0]) / a[1]), -(1 + (Math.Log(x) - a[0]) / Square(a[1])) / x)
        ),
        ["exponential"] = new(["rate"], _ => Bounds.Positive, a => new Exponential(a[0]), (a, x) => (-a[0] * x, -a[0])),
        ["gamma"] = new(
            ["shape", "rate"],
            _ => Bounds.Positive,
            a => new Gamma(a[0], a[1]),
            (a, x) => ((a[0] - 1) * Math.Log(x) - a[1] * x, (a[0] - 1) / x - a[1])
        ),
        ["inv_gamma"] = new(
            ["shape", "scale"],
            _ => Bounds.Positive,
            a => new InverseGamma(a[0], a[1]),
            (a, x) => (-(a[0] + 1) * Math.Log(x) - a[1] / x, (a[1] / x - a[0] - 1) / x)
        ),
        ["beta"] = new(
            ["a", "b"],
            _ => new Bounds(0, 1),
            a => new Beta(a[0], a[1]),
            (a, x) => ((a[0] - 1) * Math.Log(x) + (a[1] - 1) * Math.Log(1 - x), (a[0] - 1) / x - (a[1] - 1) / (1 - x))
        ),
        [Uniform] = new(
            ["lower", "upper"],
            a => new Bounds(a[0], a[1]),
            a => new ContinuousUniform(a[0], a[1]),
            (_, _) => (0, 0)
        ),
        [Lkj] = new(["eta"], _ => new Bounds(-1, 1), _ => throw NotOfOneTerm(), (_, _) => throw NotOfOneTerm()),
    };

    private static readonly string[] SignedArguments = ["mean", "centre", "meanlog", "lower", "upper"];

    private readonly Form _form;
    private readonly double[] _arguments;

    public Prior(string name, params double[] arguments)
    {
        Name = name;
        _form = Forms[name];
        _arguments = arguments;
    }

    public string Name { get; }

    public IReadOnlyList<double> Arguments => _arguments;

    public Bounds Support => _form.Support(_arguments);

    /// <exception cref="FormulaException">The text is not a known distribution with valid arguments.</exception>
    public static Prior Parse(string text)
    {
        var name = text.Split('(')[0].Trim();
        var form = Forms.GetValueOrDefault(name)
            ?? throw new FormulaException($"\"{name}\" is not a known distribution. {Spelling.Suggest(name, Forms.Keys)}");
        var arguments = FormulaText.Argument(text.Trim(), name) is { } inside
            ? FormulaText.Split(inside, ',').Select(FormulaText.Number).ToArray()
            : [];
        if (arguments.Length != form.Arguments.Length || !arguments.All(double.IsFinite))
        {
            throw new FormulaException(
                $"Write \"{text}\" as {name}({string.Join(", ", form.Arguments)}), with a number for each."
            );
        }

        return
            form.Arguments.Where((_, position) => arguments[position] <= 0).Except(SignedArguments).FirstOrDefault() is { } wrong
            ? throw new FormulaException($"In \"{text}\", {wrong} must be above 0.")
            : new Prior(name, arguments);
    }

    /// <summary>The log density, up to a constant, and its derivative.</summary>
    public (double LogDensity, double Slope) At(double value) => _form.Density(_arguments, value);

    /// <summary>A new object for the whole distribution, to draw from or to take tail probabilities of.</summary>
    public IContinuousDistribution ToDistribution() => _form.Distribution(_arguments);

    public override string ToString() => $"{Name}({string.Join(", ", _arguments.Select(argument => $"{argument:G4}"))})";

    private static NotSupportedException NotOfOneTerm() => new("LKJ is a prior on a whole matrix.");

    private static double Square(double value) => value * value;

    private static (double, double) Logistic(double distance, double scale)
    {
        var size = Math.Abs(distance / scale);
        return (-size - 2 * Math.Log(1 + Math.Exp(-size)), -Math.Tanh(distance / (2 * scale)) / scale);
    }

    private static (double, double) Student(double df, double distance, double scale) =>
        (
            -0.5 * (df + 1) * Math.Log(1 + Square(distance / scale) / df),
            -(df + 1) * distance / (df * Square(scale) + Square(distance))
        );

    private sealed record Form(
        string[] Arguments,
        Func<double[], Bounds> Support,
        Func<double[], IContinuousDistribution> Distribution,
        Func<double[], double, (double, double)> Density
    );
}
