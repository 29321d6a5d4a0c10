using System.Text.RegularExpressions;

namespace Quadrat.Transform.Sql;

/// <summary>A word, quoted name, string or symbol of SQL text.</summary>
internal sealed partial record SqlToken(string Text, int Position)
{
    /// <summary>The name without its quotes; null for a string, number or symbol.</summary>
    public string? Name =>
        Text[0] switch
        {
            '"' or '`' or '[' when Text.Length > 1 => Text[1..^1].Replace("\"\"", "\""),
            var first when char.IsLetter(first) || first == '_' => Text,
            _ => null,
        };

    /// <summary>The tokens, without spaces and comments.</summary>
    public static List<SqlToken> Split(string sql) =>
        [
            .. Pattern
                .Matches(sql)
                .Where(match => !match.Groups["comment"].Success)
                .Select(match => new SqlToken(match.Value, match.Index)),
        ];

    public bool Is(params ReadOnlySpan<string> words) => words.Contains(Text, StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex("""(?<comment>--[^\n]*|/\*(?s:.*?)(\*/|$))|('[^']*')+|("[^"]*")+|`[^`]*`|\[[^\]]*\]|[:@$]?\w+|\S""")]
    private static partial Regex Pattern { get; }
}
