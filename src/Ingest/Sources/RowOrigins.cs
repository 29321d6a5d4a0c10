using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Sources;

internal static class RowOrigins
{
    /// <summary>The columns that lead from a row back to its place in a raw file.</summary>
    public static Column[] Columns(string file, ReadOnlyMemory<double> lines) =>
    [
        new TextColumn(Table.FileColumn, new int[lines.Length], lines.IsEmpty ? [] : [file]) { Description = "The row's raw file" },
        new NumberColumn(Table.LineColumn, lines, isInteger: true) { Description = "The row's line in its raw file" },
    ];
}
