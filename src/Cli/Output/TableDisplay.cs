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

    public static JsonArray ToJson(this Table table) =>
        new([
            .. Enumerable
                .Range(0, table.RowCount)
                .Select(row => new JsonObject(
                    table.Columns.Select(column => KeyValuePair.Create(column.Name, ToJson(column[row])))
                )),
        ]);

    private static JsonNode? ToJson(object? cell) =>
        cell switch
        {
            long whole => whole,
            double real when double.IsFinite(real) => real,
            string text => text,
            _ => null,
        };

    private static List<string> Align(Column column, int rows)
    {
        List<string> cells =
        [
            column.Name,
            .. Enumerable
                .Range(0, rows)
                .Select(row => column[row] is double real ? $"{real:G6}" : $"{column[row]}".ReplaceLineEndings(" ")),
        ];
        var width = cells.Max(cell => cell.Length);
        return cells.ConvertAll(cell => column.Type == ColumnType.Text ? cell.PadRight(width) : cell.PadLeft(width));
    }
}
