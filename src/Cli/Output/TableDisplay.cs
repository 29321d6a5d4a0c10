using System.Text.Json.Nodes;
using Quadrat.Core.Tables;

namespace Quadrat.Cli.Output;

/// <summary>Tables as aligned text and as JSON rows.</summary>
internal static class TableDisplay
{
    /// <summary>Numbers are shown to 6 significant digits and lined up on the right.</summary>
    public static void Show(this Terminal terminal, Table table, int mostRows = int.MaxValue)
    {
        var shown = Math.Min(mostRows, table.RowCount);
        var columns = table.Columns.Select(column => Align(column, shown)).ToList();
        for (var line = 0; line <= shown; line++)
        {
            terminal.Say(string.Join("  ", columns.Select(cells => cells[line])).TrimEnd());
        }

        if (shown < table.RowCount)
        {
            terminal.Say($"… and {table.RowCount - shown} more; --json gives them all.");
        }
    }

    public static JsonArray ToJson(this Table table)
    {
        var rows = new JsonArray();
        for (var row = 0; row < table.RowCount; row++)
        {
            var cells = new JsonObject();
            foreach (var column in table.Columns)
            {
                cells[column.Name] = ToJson(column[row]);
            }

            rows.Add((JsonNode)cells);
        }

        return rows;
    }

    private static JsonNode? ToJson(object? cell) =>
        cell switch
        {
            long whole => whole,
            double real when double.IsFinite(real) => real,
            string text => text,
            _ => null,
        };

    private static string Shown(object? cell) => cell is double real ? $"{real:G6}" : $"{cell}".ReplaceLineEndings(" ");

    private static List<string> Align(Column column, int rows)
    {
        List<string> cells = [column.Name, .. Enumerable.Range(0, rows).Select(row => Shown(column[row]))];
        var width = cells.Max(cell => cell.Length);
        return cells.ConvertAll(cell => column.Type == ColumnType.Text ? cell.PadRight(width) : cell.PadLeft(width));
    }
}
