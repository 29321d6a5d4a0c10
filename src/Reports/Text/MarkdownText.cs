using System.Net;
using System.Text.RegularExpressions;

namespace Quadrat.Reports.Text;

/// <summary>Turns any text into one line of Markdown that shows it as typed, with as few escapes as are safe.</summary>
internal static partial class MarkdownText
{
    /// <summary>Follows every number that rests on an unreliable stage.</summary>
    public const string UnreliableMark = "†";

    public static string Escape(string text) =>
        Markup()
            .Replace(OneLine(text), match => match.Value switch
                {
                    "<" => "&lt;",
                    "&" => "&amp;",
                    var other => $"\\{other}",
                });

    public static string Unescape(string markdown) => WebUtility.HtmlDecode(Escaped().Replace(markdown, "$1"));

    /// <summary>A code span, or plain text where backticks could end the span or renderers disagree about it.</summary>
    public static string Code(string text, bool inTable = false)
    {
        var mayBeSplit = text.Contains('|') && (inTable || text.Contains('['));
        return string.IsNullOrWhiteSpace(text) || text.AsSpan().ContainsAny("`<") || mayBeSplit
            ? Escape(text)
            : $"`{OneLine(text)}`";
    }

    public static string OneLine(string text) => Breaks().Replace(text, " ");

    /// <summary>Leaves single blank lines between blocks.</summary>
    public static string Tidy(string markdown) =>
        BlankLines().Replace(markdown.ReplaceLineEndings("\n"), "\n\n").Trim('\n', ' ') + "\n";

    // Control characters and non-characters are not allowed in XML, and a run of spaces could start a code block.
    [GeneratedRegex(@"[\p{Cc}\u2028\u2029\uFFFE\uFFFF ]+")]
    private static partial Regex Breaks();

    [GeneratedRegex(
        """
            [\\`*\[\]|~^$\#] | <(?![ ]) | &(?![ ]) | !$
            | (?<![\p{L}\p{N}])_ | _(?![\p{L}\p{N}])
            | (?<=^[ ]?)(?: > | [-+=](?![\p{L}\p{N}]) ) | (?<=^[ ]?\d+)[.)](?=[ ]|$)
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Markup();

    [GeneratedRegex(@"\\([!-/:-@\[-`{-~])")]
    private static partial Regex Escaped();

    [GeneratedRegex(@"\n(?:[ \t]*\n)+")]
    private static partial Regex BlankLines();
}
