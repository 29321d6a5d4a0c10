namespace Quadrat.Core.Tables;

/// <summary>The raw file and line that a row came from.</summary>
public static class RowOrigins
{
    /// <summary>A row's place, as seen from another row: its file is named only if it differs.</summary>
    public static string Place(Table table, int row, int seenFrom)
    {
        var isElsewhere = table.Has(Table.FileColumn) && table[Table.FileColumn].Compare(row, seenFrom) != 0;
        var line = table.Has(Table.LineColumn) ? $"line {table[Table.LineColumn][row]}" : $"row {row + 1}";
        return isElsewhere ? $"{table[Table.FileColumn][row]} {line}" : line;
    }

    /// <summary>The columns that lead from a row back to its place in a raw file.</summary>
    public static Column[] Columns(string file, ReadOnlyMemory<double> lines) =>
        [
            new TextColumn(Table.FileColumn, new int[lines.Length], lines.IsEmpty ? [] : [file]) { Description = "The raw file" },
            new NumberColumn(Table.LineColumn, lines, isInteger: true) { Description = "The line in the raw file" },
        ];
}
