using System.Text.RegularExpressions;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>Takes a formula's text apart, minding brackets and backticks.</summary>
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
        var (start, before) = (0, separators[0]);
        foreach (var position in OutsideBrackets(text).Where(position => separators.Contains(text[position])))
        {
            pieces.Add((before, text[start..position].Trim()));
            (start, before) = (position + 1, text[position]);
        }

        return [.. pieces, (before, text[start..].Trim())];
    }

    /// <summary>What stands inside <c>function(…)</c> if that is the whole text; an empty name means plain brackets.</summary>
    public static string? Argument(string text, string function)
    {
        var rest = text.StartsWith(function, StringComparison.Ordinal) ? text[function.Length..].TrimStart() : "";
        return rest is ['(', .., ')'] && OutsideBrackets(rest).Count == 1 ? rest[1..^1].Trim() : null;
    }

    /// <summary>The name that the text is, without any backticks; null if it is anything else.</summary>
    public static string? AsName(string text) => NamePattern().IsMatch(text) ? text.Trim('`') : null;

    public static string Name(string text, string role) =>
        AsName(text)
        ?? throw new FormulaException($"\"{text}\" must be the name of {role}. Put a name with spaces in backticks.");

    /// <summary>The names that a text uses, but for those of functions.</summary>
    public static List<string> NamesIn(string text)
    {
        var tokens = ExpressionTokens.Of(text);
        return [.. tokens.Where((token, i) => token.Kind == TokenKind.Name && !tokens[i + 1].Is("(")).Select(token => token.Text)];
    }

    public static Expression Arithmetic(string text)
    {
        try
        {
            return AsName(text) is { } name ? new Variable(name) : Expression.Parse(text);
        }
        catch (ExpressionException mistake)
        {
            throw new FormulaException(mistake.Message);
        }
    }

    /// <summary>The positions that no bracket or backtick encloses; a bracketed part counts once, at its end.</summary>
    private static List<int> OutsideBrackets(string text)
    {
        var positions = new List<int>();
        var (depth, quoted) = (0, false);
        for (var i = 0; i < text.Length && depth >= 0; i++)
        {
            quoted ^= text[i] == '`';
            depth += quoted
                ? 0
                : text[i] switch
                {
                    '(' => 1,
                    ')' => -1,
                    _ => 0,
                };
            if (depth > DeepestBrackets)
            {
                throw new FormulaException($"Brackets may be {DeepestBrackets} deep. Simplify the formula.");
            }

            if (depth == 0 && !quoted)
            {
                positions.Add(i);
            }
        }

        return depth == 0 && !quoted
            ? positions
            : throw new FormulaException($"The {(quoted ? "backticks" : "brackets")} in \"{text}\" do not pair up.");
    }

    [GeneratedRegex(@"^([\p{L}_][\p{L}\p{N}_.]*|`[^`]+`)$")]
    private static partial Regex NamePattern();
}
