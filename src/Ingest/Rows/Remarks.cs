using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Rows;

/// <summary>Tells comment lines and footnotes from rows of data. A tag such as #12 with its measurements is data.</summary>
internal sealed partial class Remarks(Sheet sheet, Header header, IReadOnlyList<DeclaredColumn> columns)
{
    private const int FewestWordsInASentence = 4;

    private readonly List<(DeclaredColumn Column, int Position)> _measures =
    [
        .. from layout in header.Layouts
        from cell in columns.Zip(layout.Positions)
        where cell.First.Type != CellType.Text && cell.Second != Header.Absent
        select cell,
    ];

    /// <summary>A # and then a space and words, several words, a rule of dashes, or nothing.</summary>
    [GeneratedRegex(@"^(#+|//)(\s+.*\p{L}{2}|\S*\p{L}\S*\s+\S*\p{L}{2}|[-=*#_\s]*$)")]
    private static partial Regex Comment { get; }

    /// <summary>A footnote's sign or number, a word such as Note with a colon, a count of the rows, or a credit.</summary>
    [GeneratedRegex(
        @"^([*†‡§¹²³]+\s*\S+\s+\S|\(?[1-9]\)?(\s+\p{L}+){5}|n\.?b\.?[: ]|n\s*=\s*[0-9]|©|\(c\)\s*[0-9]{4}"
            + @"|((foot)?note|nota|source|legend|comment|remark|remarque|fuente|quelle|hinweis|anmerkung)(s|en)?\s*:"
            + @"|(data )?(entered|checked|recorded|collected|compiled|exported|downloaded|updated) (by|on|from)\b"
            + @"|end of (data|file|table))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Footnote { get; }

    /// <summary>The point that ends a name such as Poa annua var. annua L. ends no sentence.</summary>
    [GeneratedRegex(@"^\p{Lu}\p{Ll}+ \p{Ll}+ (.*\b(var|subsp|ssp|f)\..*|.*\)\s.*\p{Lu}\p{Ll}*\.|(.* )?(L|spp?|agg|indet)\.)$")]
    private static partial Regex ScientificName { get; }

    /// <param name="standsApart">Whether something other than data, such as a blank row, lies directly above.</param>
    /// <returns>Why the sheet's current row is left out; null if it is data.</returns>
    public (Severity Severity, string Reason)? Judge(bool standsApart)
    {
        var position = 0;
        while (sheet[position].IsEmpty)
        {
            position++;
        }

        var isSpaced = sheet.Separator == ' ';
        var isCutShort =
            sheet.Separator is not null && (sheet.Width <= header.LastPosition || sheet.Width > header.Headings.Length);
        var isAlone = header.LastPosition > header.FirstPosition && sheet.IsBlankFrom(position + 1);
        var mayBeMarked =
            sheet[position][0] is not (>= '0' and <= '9')
            && (!char.IsLetter(sheet[position][0]) || sheet[position].ContainsAny(':', '.'));
        if (position > header.FirstPosition || !(isAlone || mayBeMarked) || sheet.HasRunawayQuote)
        {
            return null;
        }

        var text = isSpaced ? string.Join(' ', sheet.Cells()) : new string(sheet[position]);
        var isComment = Comment.IsMatch(text) || (isCutShort && isAlone && text is ['#', ..] && !text.Any(char.IsDigit));
        var hasNoData = isCutShort || sheet.IsBlankFrom(position + 1) || (isSpaced && sheet[0] is "#") || HasWordsForMeasures();
        var isMarked = hasNoData && (isComment || Footnote.IsMatch(text));
        if (isMarked && isComment)
        {
            return (Severity.Note, $"The line {CellText.Quote(text)} is a comment, and was left out.");
        }

        var isRemark = isMarked || (isAlone && IsSentence(text, position, standsApart || isCutShort));
        return isRemark ? (Severity.Warning, $"The row {CellText.Quote(text)} looks like a footnote, and was left out.") : null;
    }

    /// <summary>A long name with nothing measured is still data, so a lone text needs more than its length against it.</summary>
    private bool IsSentence(string text, int position, bool isSetApart)
    {
        var words = text.Split(' ').Count(word => word.Any(char.IsLetter));
        var isUnderNumbers = _measures.Exists(measure => measure.Position == position && measure.Column.IsNumeric);
        if (isUnderNumbers)
        {
            return words >= 2;
        }

        var endsAsOne = text is [.., '.' or '!' or ':'];
        return words >= FewestWordsInASentence && (isSetApart || endsAsOne) && !ScientificName.IsMatch(text);
    }

    /// <summary>
    /// Whether the columns of numbers and dates hold words, and none of them a value, as when commas split a sentence.
    /// </summary>
    private bool HasWordsForMeasures()
    {
        var cells = _measures.ConvertAll(measure => new UnitRows.Cell(measure.Column, new string(sheet[measure.Position])));
        return !cells.Exists(cell => cell.IsValue) && cells.Exists(cell => !cell.Column.MeansMissing(cell.Text));
    }
}
