using System.Text.RegularExpressions;
using Quadrat.Core.Configuration;
using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.Drafting;

/// <summary>What one cell could be, before anything is known of its file's habits.</summary>
internal static partial class CellShapes
{
    private static readonly DeclaredColumn AnyNumber = Declare("real");

    /// <summary>Leading zeros, or more digits than a number holds exactly, would be lost in a column of numbers.</summary>
    [GeneratedRegex("^(0[0-9]+|[0-9]{16,})$")]
    public static partial Regex DigitsToKeep { get; }

    [GeneratedRegex("^(1[89]|20)[0-9]{2}$")]
    public static partial Regex Year { get; }

    public static bool IsMissingNumber(string cell) => AnyNumber.MeansMissing(cell);

    public static bool IsNumber(string cell) =>
        NumberReader.TryStandard(cell, out _)
        || (cell.Any(char.IsDigit) && (IsNumber(cell, decimalComma: false) || IsNumber(cell, decimalComma: true)));

    public static bool IsDate(string cell) => (Date(cell, monthFirst: false) ?? Date(cell, monthFirst: true)) is not null;

    public static bool IsTime(string cell) => cell.Contains(':') && TimesOfDay.Read(cell) is not null;

    /// <summary>Whether the cell is data that could hardly be a heading. A year can be one.</summary>
    public static bool IsValue(string cell) => !Year.IsMatch(cell) && (IsNumber(cell) || IsTime(cell) || IsDate(cell));

    public static DateTime? Date(string cell, bool monthFirst) =>
        cell.Any(char.IsDigit)
        && !IsNumber(cell)
        && new DateReader(new Convention(monthFirst)).Read(cell, out var day, out _) is null
            ? day
            : null;

    private static bool IsNumber(string cell, bool decimalComma) =>
        new NumberReader(new Convention(decimalComma), null).Read(cell, isInteger: false, out _) is null;

    private static DeclaredColumn Declare(string type)
    {
        var columns = new Settings(DraftSection.Inline(("any", type)), "", new Mistakes(""));
        return DeclaredColumn.Read("any", columns, new Settings(Setting.EmptySection(0), "", new Mistakes("")), isKey: false);
    }
}
