using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.Scripts;

/// <summary>
/// Writes a table for a script's runner: the names, then the types, then the rows, with an empty cell for a missing value.
/// With the types stated, a tag such as 007 or NA stays text.
/// </summary>
internal static class TypedCsv
{
    public static void Write(Table table, string path)
    {
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', table.ColumnNames.Select(Quote)));
        writer.WriteLine(string.Join(',', table.Columns.Select(column => column.Type.Word())));
        for (var row = 0; row < table.RowCount; row++)
        {
            writer.WriteLine(string.Join(',', table.Columns.Select(column => Cell(column, row))));
        }
    }

    private static string Cell(Column column, int row) =>
        column[row] switch
        {
            null => "",
            string text => Quote(text),
            double.PositiveInfinity => "Inf",
            double.NegativeInfinity => "-Inf",
            var number => $"{number}",
        };

    private static string Quote(string text) => $"\"{text.Replace("\"", "\"\"")}\"";
}
