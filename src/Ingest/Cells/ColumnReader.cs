using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Cells;

/// <summary>Where a cell's text comes from. All but written text is in the standard form, whatever the file's habits.</summary>
internal enum CellOrigin
{
    Written,

    /// <summary>A workbook's number or date.</summary>
    Stored,

    /// <summary>A workbook's number that it shows as a percentage.</summary>
    Percentage,

    Corrected,
}

/// <summary>Something to say of a column as a whole, placed at one of its rows.</summary>
internal sealed record ColumnDoubt(Severity Severity, string Rule, int Row, string Message);

/// <summary>What is wrong with a cell.</summary>
/// <param name="Complaint">Follows the cell's text to make a sentence.</param>
internal sealed record CellFault(string Rule, string Complaint)
{
    public static CellFault Missing { get; } = new("missing value", "is missing");

    public static CellFault SpreadsheetError { get; } = new("spreadsheet error", "is a spreadsheet's error");

    public static CellFault? Unreadable(string? complaint) => complaint is null ? null : new("unreadable cell", complaint);

    public static CellFault NotAmong<T>(IReadOnlyList<T> allowed) =>
        new(
            "value not allowed",
            allowed.Count == 1 ? $"is not {allowed[0]}" : $"is not {string.Join(", ", allowed.SkipLast(1))} or {allowed[^1]}"
        );
}

/// <summary>Types the cells of one column of one file.</summary>
internal abstract class ColumnReader(DeclaredColumn declared)
{
    public DeclaredColumn Declared { get; } = declared;

    /// <summary>Stores a cell, as missing if it has a fault.</summary>
    public abstract CellFault? Store(int row, ReadOnlySpan<char> text, CellOrigin origin);

    public abstract Column Build(int rows);

    /// <summary>What can be judged only from the whole column.</summary>
    public abstract IEnumerable<ColumnDoubt> Doubts(int rows);
}
