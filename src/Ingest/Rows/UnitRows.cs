using System.Text.RegularExpressions;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Rows;

/// <summary>Tells a row of units under the header from a row of data with words in it, such as that of a dead plant.</summary>
internal static partial class UnitRows
{
    /// <summary>Brackets, signs, common units, and what loggers write of how a value was taken.</summary>
    [GeneratedRegex(
        @"^[(\[].*[)\]]$|^(in|no|nr|n)\.?$|[%°‰#²³]|(?<!\p{L})("
            + @"[kcdmuµμn]?(m|g|l|s|mol|v|w|pa)|h|hrs?|d|yrs?|min|sec|ha|ft|lbs?|oz|ppm|ppt|psu|c|k|deg(rees?)?\w?|percent"
            + @"|(milli|centi|kilo)?(met(er|re)|gram|lit(er|re))s?|inches|(second|minute|hour|day|week|month|year|volt)s?"
            + @"|counts?|number|units?|unitless|numeric|integer|real|text|date|[ymd]{2,4}|ts|rn|avg|smp|tot|std|max"
            + @")(?!\p{L})",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Unit { get; }

    /// <param name="isFirstRow">In the first row any words count as units, if nothing identifies the row.</param>
    public static bool LookLikeUnits(IReadOnlyList<Cell> cells, bool isFirstRow)
    {
        var filled = cells.Where(cell => cell.Text is not ("" or "NA") && (cell.Column.IsNumeric || cell.Text != "-")).ToList();
        if (cells.Count < 2 || filled.Exists(cell => cell.IsValue))
        {
            return false;
        }

        var measures = filled.FindAll(cell => cell.Column.Type != CellType.Text);
        var words = measures.FindAll(cell => !cell.Column.MeansMissing(cell.Text));
        var isUnnamed = measures.Count == filled.Count;
        if (isUnnamed && isFirstRow)
        {
            return measures.Exists(cell => cell.Column.IsNumeric && (cell.Text == "-" || words.Contains(cell)))
                || words.Exists(IsUnit);
        }

        // Beside a name, which a real row has too, it takes two units, or one with nothing against it.
        var units = words.Count(IsUnit);
        var hasTag = filled.Except(measures).Any(cell => cell.Text.Any(char.IsDigit));
        var isClear = units > 0 && units == words.Count && filled.Except(measures).All(IsUnit);

        // A letter such as D or M, or the word no, is as likely a code for a plant that was not measured.
        var mayAllBeCodes = words.TrueForAll(cell => cell.Text is [>= 'A' and <= 'z'] or "no" or "No" or "NO");
        return !hasTag && !mayAllBeCodes && (isClear || (units > 1 && 2 * units > words.Count));
    }

    private static bool IsUnit(Cell cell) =>
        (Unit.IsMatch(cell.Text) && !StoredValues.Error.IsMatch(cell.Text))
        || cell.Column.Measurements.Factors.ContainsKey(cell.Text)
        || (cell.Column.Header.Length > 2 && Header.Fold(cell.Text).Contains(Header.Fold(cell.Column.Header)));

    /// <summary>A declared column's text in the row.</summary>
    internal sealed record Cell(DeclaredColumn Column, string Text)
    {
        /// <summary>Whether the cell holds anything that a row of units would not: a number, a date or a truth value.</summary>
        public bool IsValue =>
            Text.TrimStart('-', '+', '.', ',', '<', '>', '\u2212', ' ') is [>= '0' and <= '9', ..]
            || (Column.IsDate && Text.Any(char.IsDigit))
            || ((Column.Type == CellType.Boolean || Column.IsZeroOrOne) && Booleans.Read(Text) is not null);
    }
}
