using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Priors;

/// <summary>A prior distribution as written, such as <c>normal(0, 1)</c>.</summary>
public sealed class Prior
{
    public const string Lkj = "lkj";
    public const string Uniform = "uniform";

    private readonly PriorForm _form;
    private readonly double[] _arguments;

    public Prior(string name, params double[] arguments)
    {
        Name = name;
        _form = PriorForm.ByName[name];
        _arguments = arguments;
    }

    public string Name { get; }

    public IReadOnlyList<double> Arguments => _arguments;

    public Bounds Support => _form.Support(_arguments);

    /// <exception cref="FormulaException">The text is not a known distribution with valid arguments.</exception>
    public static Prior Parse(string text)
    {
        var name = text.Split('(')[0].Trim();
        if (!PriorForm.ByName.TryGetValue(name, out var form))
        {
            throw new FormulaException(
                $"\"{name}\" is not a known distribution. {Spelling.Suggest(name, PriorForm.ByName.Keys)}"
            );
        }

        var arguments = FormulaText.Argument(text.Trim(), name) is { } inside
            ? FormulaText.Split(inside, ',').Select(FormulaText.Number).ToArray()
            : [];
        if (arguments.Length != form.Arguments.Length || !arguments.All(double.IsFinite))
        {
            throw new FormulaException(
                $"Write \"{text}\" as {name}({string.Join(", ", form.Arguments)}), with a number for each."
            );
        }

        foreach (var (argument, value) in form.Arguments.Zip(arguments))
        {
            if (value <= 0 && PriorForm.MustBePositive(argument))
            {
                throw new FormulaException($"In \"{text}\", {argument} must be above 0.");
            }
        }

        return new Prior(name, arguments);
    }

    /// <summary>The log density, up to a constant, and its derivative.</summary>
    public (double LogDensity, double Slope) At(double value) => _form.Density(_arguments, value);

    /// <summary>A new object for the whole distribution, to draw from or to take tail probabilities of.</summary>
    public IContinuousDistribution ToDistribution() => _form.Distribution(_arguments);

    public override string ToString() => $"{Name}({string.Join(", ", _arguments.Select(argument => $"{argument:G4}"))})";
}
