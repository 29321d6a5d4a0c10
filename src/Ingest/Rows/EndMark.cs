using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Rows;

/// <summary>What people and programs write under the last row of a table: END, EOF, *** end of census ***, or a rule.</summary>
internal static partial class EndMark
{
    [GeneratedRegex(
        @"^([\W_]*((the )?end([ _]of[ _].*|[ _]?(data|file))?|eof|eod|stop|finis(h|hed)?"
            + @"|fin|fim|fine|ende|einde|slutt?|конец)[\W_]*|[-=*_~]{3,})$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Form { get; }

    /// <summary>This is asked of every row, and most rows start with a tag that ends in a digit.</summary>
    public static bool Is(ReadOnlySpan<char> text) => text is [_, _, .., not (>= '0' and <= '9')] && Form.IsMatch(text);
}
