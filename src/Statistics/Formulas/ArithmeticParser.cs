using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>
/// Reads the arithmetic in a formula. Beyond ordinary expressions, that may hold <c>scale()</c>, TRUE and FALSE, and tests of a
/// column against text. Each of those is set aside under a name while the rest is parsed.
/// </summary>
/// <param name="predictors">The names that have formulas of their own.</param>
internal sealed partial class ArithmeticParser(FittedConstants constants, IReadOnlyCollection<string> predictors)
{
    private const string Pi = "pi";

    public FittedConstants Constants => constants;

    public Expression Parse(string text) => Parse(text, isPiNamed: predictors.Contains(Pi));

    /// <summary>Arithmetic that must vary between rows, so that pi is a column if nothing else is.</summary>
    public Expression ParseOfColumns(string text)
    {
        var value = Parse(text);
        return value.Names().Count > 0 ? value : Parse(text, isPiNamed: true);
    }

    private Expression Parse(string text, bool isPiNamed)
    {
        if (text is not ("TRUE" or "FALSE") && FormulaText.AsName(text) is { } name)
        {
            return new Variable(name);
        }

        var setAside = new Dictionary<string, Expression>();
        var plain = MembershipPattern().Replace(text, AsTests);
        plain = WithoutScales(plain, setAside);
        plain = LiteralPattern().Replace(plain, literal => WithoutLiteral(literal.Value, setAside));
        return PutBack(ParsePlain(plain, isPiNamed), setAside, text);
    }

    /// <summary>Records a part's value, and gives the name in backticks that takes its place.</summary>
    private static string SetAside(string text, Expression value, Dictionary<string, Expression> setAside)
    {
        var name = text.Replace('`', '´');
        setAside[name] = value;
        return $"`{name}`";
    }

    private static string WithoutLiteral(string literal, Dictionary<string, Expression> setAside) =>
        literal switch
        {
            ['`', ..] => literal,
            "TRUE" => "1",
            "FALSE" => "0",
            _ => SetAside(literal, new QuotedText(literal[1..^1]), setAside),
        };

    /// <summary><c>site %in% c("A", "B")</c> as <c>(site == "A" | site == "B")</c>.</summary>
    private static string AsTests(Match membership)
    {
        var tests = FormulaText
            .Split(membership.Groups["set"].Value, ',')
            .Select(item => $"{membership.Groups["column"]} == {item}");
        return $"({string.Join(" | ", tests)})";
    }

    private static Expression PutBack(Expression parsed, Dictionary<string, Expression> setAside, string text)
    {
        if (setAside.Count == 0)
        {
            return parsed;
        }

        var whole = parsed.Substitute(name => setAside.GetValueOrDefault(name));
        var outsideTests = QuotedText.WithoutTests(whole, (_, _) => 0);
        if (Expression.Subexpressions([outsideTests]).OfType<QuotedText>().Any())
        {
            throw new FormulaException($"In \"{text}\", a text can only be compared with a column, as in site == \"A\".");
        }

        return whole;
    }

    private Expression ParsePlain(string text, bool isPiNamed)
    {
        var names = FormulaText.NamesIn(text);
        if (names.Contains(Pi) && !isPiNamed && !constants.HasColumnPi)
        {
            names.RemoveAll(name => name == Pi);
        }

        try
        {
            return Expression.Parse(text, names);
        }
        catch (ExpressionException mistake)
        {
            throw new FormulaException(FormulaAdvice.ForArithmetic(text) ?? mistake.Message);
        }
    }

    private string WithoutScales(string text, Dictionary<string, Expression> setAside)
    {
        var start = 0;
        while (ScalePattern().Matches(text, start).FirstOrDefault(match => match.Groups["call"].Success) is { } found)
        {
            var call = Call.At(text, found)!;
            var placeholder = SetAside(call.Text, Scaled(call), setAside);
            text = text[..found.Index] + placeholder + text[(found.Index + call.Text.Length)..];
            start = found.Index + placeholder.Length;
        }

        return text;
    }

    /// <summary>As in R, a column that is not centred is divided by its root mean square.</summary>
    private Expression Scaled(Call call)
    {
        const string Usage = "scale(x), or scale(x, scale = FALSE) to centre only";
        var arguments = call.Match(Usage, 3, "x", "center", "scale");
        var value = ParseOfColumns(arguments.GetValueOrDefault("x") ?? throw call.Mistake("names no column", Usage));
        var isCentred = call.Flag(arguments.GetValueOrDefault("center", "TRUE"));
        var isScaled = call.Flag(arguments.GetValueOrDefault("scale", "TRUE"));
        if (value.Names().Count == 0 || value.Names().Any(predictors.Contains))
        {
            throw call.Mistake("must be of columns of the data", Usage);
        }

        var learned = constants.Of(FormulaText.Label(call.Text), rows =>
            CentreAndSpread(value.Over(rows), isCentred, isScaled, call)
        );

        // Before there are rows the constants are unknown, but the term must already differ from the plain column.
        var centre = learned?[0] ?? (isCentred ? double.NaN : 0);
        var spread = learned?[1] ?? (isScaled ? double.NaN : 1);
        return (value - centre) / spread;
    }

    private static double[] CentreAndSpread(double[] column, bool isCentred, bool isScaled, Call call)
    {
        var values = Array.FindAll(column, double.IsFinite);
        if (values.Distinct().Count() < 2)
        {
            throw new FormulaException($"\"{call.Text}\" has one value in all the rows that are fitted. Take the term out.");
        }

        var centre = isCentred ? values.Mean() : 0;
        var squares = values.Sum(x => (x - centre) * (x - centre));
        var spread = isScaled ? Math.Sqrt(squares / (values.Length - 1)) : 1;
        return [centre, spread];
    }

    // The first two patterns also match whatever is quoted, so that nothing inside quotes is taken for a word.
    [GeneratedRegex("""`[^`]*`|"[^"]*"|'[^']*'|(?<![\w.])(TRUE|FALSE)(?![\w.])""")]
    private static partial Regex LiteralPattern();

    [GeneratedRegex("""`[^`]*`|"[^"]*"|'[^']*'|(?<![\w.])(?<call>scale\s*\()""")]
    private static partial Regex ScalePattern();

    [GeneratedRegex("""(?<column>[\p{L}_][\w.]*|`[^`]+`)\s*%in%\s*c\((?<set>("[^"]*"|'[^']*'|[^()"'])*)\)""")]
    private static partial Regex MembershipPattern();
}
