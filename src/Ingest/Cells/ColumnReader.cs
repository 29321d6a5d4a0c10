using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Cells;

/// <summary>What is wrong with a cell.</summary>
/// <param name="Complaint">Follows the cell's text to make a sentence.</param>
internal sealed record CellFault(string Rule, string Complaint)
{
    public static CellFault Missing { get; } = new("missing value", "is missing");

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
    /// <param name="isStandard">The text is in the standard form, whatever the file's habits.</param>
    public abstract CellFault? Store(int row, ReadOnlySpan<char> text, bool isStandard);

    public abstract Column Build(int rows);
}
