using System.Text.RegularExpressions;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>Takes a formula's text apart, minding brackets, backticks and quotes.</summary>
internal static partial class FormulaText
{
    public const int LongestText = 4000;
    public const int DeepestBrackets = 20;

    /// <summary>The two sides of a formula whose length and brackets are sound.</summary>
    public static (string Left, string Right) Sides(string formula)
    {
        if (formula.Length > LongestText)
        {
            throw new FormulaException($"A formula may have {LongestText} characters. Shorten it.");
        }

        return Split(formula, '~') is [{ Length: > 0 } left, { Length: > 0 } right]
            ? (left, right)
            : throw new FormulaException($"\"{formula}\" needs one ~ with something on each side, as in \"y ~ x\".");
    }

    public static List<string> Split(string text, char separator) =>
        [.. Pieces(text, $"{separator}").Select(piece => piece.Text)];

    /// <summary>The trimmed pieces between separators that stand outside brackets, each with the separator before it.</summary>
    public static List<(char Separator, string Text)> Pieces(string text, string separators)
    {
        var pieces = new List<(char, string)>();
        var start = 0;
        var before = separators[0];
        foreach (var position in OutsideBrackets(text).Where(position => separators.Contains(text[position])))
        {
            pieces.Add((before, text[start..position].Trim()));
            start = position + 1;
            before = text[position];
        }

        return [.. pieces, (before, text[start..].Trim())];
    }

    /// <summary>The trimmed pieces between the places where a word stands outside brackets.</summary>
    public static List<string> SplitAtWord(string text, string word)
    {
        var pieces = new List<string>();
        var start = 0;
        foreach (var position in OutsideBrackets(text))
        {
            if (position >= start && text.AsSpan(position).StartsWith(word))
            {
                pieces.Add(text[start..position].Trim());
                start = position + word.Length;
            }
        }

        return [.. pieces, text[start..].Trim()];
    }

    /// <summary>Whether an operator of arithmetic or logic, other than +, − and *, stands outside brackets.</summary>
    public static bool HasArithmeticOperator(string text) => Pieces(text, "^/<>=%&!").Count > 1;

    /// <summary>The position after the bracket that closes the one at a position.</summary>
    public static int EndOfBrackets(string text, int opening) => opening + OutsideBrackets(text[opening..], most: 1)[0] + 1;

    /// <summary>A part of a formula as it stands in the names of terms: without spaces, but for those inside quotes.</summary>
    public static string Label(string text) =>
        QuotedOrSpacePattern().Replace(text, match => IsQuoted(match) ? match.Value : match.Value.Replace(" ", "").Trim());

    /// <summary>What stands inside <c>function(…)</c> if that is the whole text; otherwise null.</summary>
    public static string? Argument(string text, string function)
    {
        var rest = text.StartsWith(function, StringComparison.Ordinal) ? text[function.Length..].TrimStart() : "";
        return rest is ['(', .., ')'] && OutsideBrackets(rest).Count == 1 ? rest[1..^1].Trim() : null;
    }

    /// <summary>What stands inside one pair of brackets around the whole text; null if there is no such pair.</summary>
    public static string? InsideBrackets(string text) => Argument(text, function: "");

    /// <summary>The name that the text is, without any backticks; null if it is anything else.</summary>
    public static string? AsName(string text) => NamePattern().IsMatch(text) ? text.Trim('`') : null;

    public static string Name(string text, string role) =>
        AsName(text)
        ?? throw new FormulaException($"\"{text}\" must be the name of {role}. Put a name with spaces in backticks.");

    /// <summary>The names that a text uses, but for those of functions and of their arguments.</summary>
    public static List<string> NamesIn(string text)
    {
        var withoutTexts = QuotedOrSpacePattern().Replace(text, match => IsQuoted(match) ? " " : match.Value);
        var tokens = ExpressionTokens.Of(withoutTexts);
        var names = tokens.Where((token, i) => token.Kind == TokenKind.Name && !tokens[i + 1].Is("(") && !tokens[i + 1].Is("="));
        return [.. names.Select(token => token.Text)];
    }

    /// <summary>The value of arithmetic on numbers; NaN if it names anything.</summary>
    public static double Number(string text)
    {
        try
        {
            return Expression.Parse(text).Evaluate(_ => double.NaN);
        }
        catch (ExpressionException mistake)
        {
            throw new FormulaException(mistake.Message);
        }
    }

    private static bool IsQuoted(Match match) => match.Value[0] is '"' or '\'';

    /// <summary>The positions that no bracket, backtick or quote encloses; an enclosed part counts once, at its end.</summary>
    /// <param name="most">The text is read only until this many are found.</param>
    private static List<int> OutsideBrackets(string text, int most = int.MaxValue)
    {
        var positions = new List<int>();
        var depth = 0;
        char? openQuote = null;
        for (var i = 0; i < text.Length && depth >= 0 && positions.Count < most; i++)
        {
            if (openQuote is not null)
            {
                openQuote = text[i] == openQuote ? null : openQuote;
            }
            else if (text[i] is '`' or '"' or '\'')
            {
                openQuote = text[i];
            }
            else if (text[i] is '(' or ')')
            {
                depth += text[i] == '(' ? 1 : -1;
            }

            if (depth > DeepestBrackets)
            {
                throw new FormulaException($"Brackets may be {DeepestBrackets} deep. Simplify the formula.");
            }

            if (depth == 0 && openQuote is null)
            {
                positions.Add(i);
            }
        }

        var unpaired = openQuote switch
        {
            null => "brackets",
            '`' => "backticks",
            _ => "quotes",
        };
        return depth == 0 && openQuote is null
            ? positions
            : throw new FormulaException($"The {unpaired} in \"{text}\" do not pair up.");
    }

    [GeneratedRegex(@"^([\p{L}_][\p{L}\p{N}_.]*|`[^`]+`)$")]
    private static partial Regex NamePattern();

    [GeneratedRegex("""`[^`]*`|"[^"]*"|'[^']*'|\s+""")]
    private static partial Regex QuotedOrSpacePattern();
}
