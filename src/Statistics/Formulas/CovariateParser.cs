using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using static Quadrat.Statistics.Formulas.FormulaText;

namespace Quadrat.Statistics.Formulas;

/// <summary>
/// Reads one of the things that a formula's operators join: a column, arithmetic, a factor, a polynomial or a smooth.
/// </summary>
internal sealed class CovariateParser(ArithmeticParser arithmetic)
{
    private const int HighestDegree = 10;

    public ArithmeticParser Arithmetic => arithmetic;

    public Covariate Parse(string text)
    {
        var call = Call.Of(text);
        switch (call)
        {
            case { Function: "factor" or "as.factor", Arguments: [var comparison] } when IsComparison(comparison):
                return OfArithmetic(comparison, text);
            case { Function: "factor" or "as.factor", Arguments: [var column] }:
                var name = Name(column, "a column");
                return new Covariate(name, new Variable(name), IsFactor: true);
            case { Function: "as.numeric", Arguments: [var inside] }:
                return RequireColumn(new Covariate(Label(text), arithmetic.ParseOfColumns(inside)), text);
            case { Function: "I", Arguments: [var inside] }:
                return OfArithmetic(inside, text);
            case { Function: "poly" }:
                return Polynomial(call);
            default:
                return FormulaAdvice.ForTerm(text, call) is { } advice
                    ? throw new FormulaException(advice)
                    : OfArithmetic(text, text);
        }
    }

    /// <summary>As in R, operators on the left of a formula are arithmetic without I().</summary>
    public Covariate Response(string text) => HasArithmeticOperator(text) ? OfArithmetic(text, text) : Parse(text);

    public SmoothTerm Smooth(Call call)
    {
        const string Usage = "s(x), s(x, k = 5), s(x, by = group) or s(day, bs = \"cc\")";
        if (FormulaAdvice.ForSmooth(call) is { } advice)
        {
            throw new FormulaException(advice);
        }

        var arguments = call.Match(Usage, 1, "x", "k", "by", "bs", "knots");
        var text = arguments.GetValueOrDefault("x") ?? throw call.Mistake("names no column", Usage);
        var kind = arguments.GetValueOrDefault("bs", "tp").Trim('"', '\'') switch
        {
            "tp" => SplineKind.ThinPlate,
            "cr" => SplineKind.Cubic,
            "cc" => SplineKind.Cyclic,
            _ => throw new FormulaException(
                $"In \"{call.Text}\", bs must be \"tp\" (the default), \"cr\", or \"cc\" for a cycle."
            ),
        };
        var fewest = kind == SplineKind.Cyclic ? 4 : 3;

        // As in mgcv, k = -1 asks for the usual size.
        var sizeText = arguments.GetValueOrDefault("k", "-1");
        int? size = sizeText == "-1" ? null : call.Whole("k", sizeText, fewest, SplineFit.LargestSize);
        var by = arguments.TryGetValue("by", out var byText) ? Parse(byText) : null;
        if (by is { Columns.Count: > 1, IsComparison: false })
        {
            throw call.Mistake("needs one column for by", Usage);
        }

        var label = $"s({Label(AsName(text) ?? text)})";
        var argument = RequireColumn(new Covariate(label, arithmetic.ParseOfColumns(text)), call.Text);
        var period = arguments.TryGetValue("knots", out var knots) ? Period(call, knots, kind) : null;
        return new SmoothTerm(Label(call.Text), argument, new SplineChoice(kind, size, period), by);
    }

    /// <summary>Whether the last operation is a test, so that R would give TRUE or FALSE.</summary>
    private static bool IsComparison(string text) =>
        InsideBrackets(text) is { } inside
            ? IsComparison(inside)
            : Pieces(text, "<>=!&|").Count > 1 || SplitAtWord(text, "%in%").Count > 1;

    private static Covariate RequireColumn(Covariate covariate, string text) =>
        covariate.Value.Names().Count > 0
            ? covariate
            : throw new FormulaException($"\"{text}\" names no column. The only numbers that are terms are 0 and 1.");

    private static (double From, double To)? Period(Call call, string knots, SplineKind kind)
    {
        var ends = Call.Of(knots) is { Function: "c" } list ? list.Arguments.Select(Number).ToList() : [];
        return kind == SplineKind.Cyclic && ends is [var from, var to] && from < to && double.IsFinite(to - from)
            ? (from, to)
            : throw call.Mistake("takes knots only as the two ends of a cycle", "s(day, bs = \"cc\", knots = c(0, 365))");
    }

    private Covariate OfArithmetic(string text, string whole)
    {
        var covariate = RequireColumn(new Covariate(AsName(text) ?? Label(text), arithmetic.ParseOfColumns(text)), whole);
        return IsComparison(text)
            ? covariate with
            {
                IsComparison = true,
                Columns = [($"not({covariate.Label})", 1 - covariate.Value), (covariate.Label, covariate.Value)],
            }
            : covariate;
    }

    private Covariate Polynomial(Call call)
    {
        const string Usage = "poly(x, 2), or poly(x, 2, raw = TRUE) for plain powers";
        var arguments = call.Match(Usage, 2, "x", "degree", "raw");
        var value = arithmetic.ParseOfColumns(arguments.GetValueOrDefault("x") ?? throw call.Mistake("names no column", Usage));
        var degree = call.Whole("the degree", arguments.GetValueOrDefault("degree", "1"), 1, HighestDegree);
        var isRaw = call.Flag(arguments.GetValueOrDefault("raw", "FALSE"));
        var covariate = RequireColumn(new Covariate(Label(call.Text), value), call.Text);

        // Before there are rows to learn the recurrence from, plain powers stand in.
        var recurrence = isRaw
            ? null
            : arithmetic.Constants.Of(covariate.Label, rows => OrthogonalPolynomials.Fit(value.Over(rows), degree, call.Text));
        var columns = recurrence is null
            ? Enumerable.Range(1, degree).Select(power => Expression.Apply(Operator.Power, value, power))
            : OrthogonalPolynomials.Columns(value, recurrence);
        return covariate with { Columns = [.. columns.Select((column, k) => ($"{covariate.Label}{k + 1}", column))] };
    }
}
