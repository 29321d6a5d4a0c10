using System.Globalization;
using System.Text.Json.Nodes;
using Quadrat.Core.Tables;

namespace Quadrat.Cli.Exporting;

/// <summary>Describes a table as a Frictionless Table Schema (specs.frictionlessdata.io/table-schema).</summary>
internal static class TableSchema
{
    /// <summary>Tables hold dates as text. A column is one of dates if all its values have one of these forms.</summary>
    private static readonly DateType[] DateTypes =
    [
        new(["yyyy-MM-dd"], "date", "default"),
        new(["yyyy-MM-dd HH:mm:ss"], "datetime", "%Y-%m-%d %H:%M:%S"),
        new(["yyyy-MM-dd HH:mm:ss'Z'"], "datetime", "%Y-%m-%d %H:%M:%S%z"),
        new(["yyyy-MM-dd HH:mm:ss.FFF", "yyyy-MM-dd HH:mm:ss.FFF'Z'"], "datetime", "any"),
    ];

    /// <param name="keys">Sets of columns that may identify the rows. The first that does becomes the primary key.</param>
    public static JsonObject Of(Table table, IEnumerable<IReadOnlyList<string>> keys)
    {
        var schema = new JsonObject
        {
            ["fields"] = new JsonArray([.. table.Columns.Select(Describe)]),
            ["missingValues"] = new JsonArray(""),
        };
        if (keys.FirstOrDefault(key => Identifies(key, table)) is { } primary)
        {
            schema["primaryKey"] = new JsonArray([.. primary.Select(name => (JsonNode)CsvText.Inert(name))]);
        }

        return schema;
    }

    private static bool Identifies(IReadOnlyList<string> key, Table table)
    {
        if (key.Count == 0 || !key.All(table.Has))
        {
            return false;
        }

        var comparer = new RowKey(table, key);
        var seen = new HashSet<int>(comparer);
        return Enumerable.Range(0, table.RowCount).All(row => comparer.IsComplete(row) && seen.Add(row));
    }

    private static JsonObject Describe(Column column)
    {
        var field = new JsonObject
        {
            ["name"] = CsvText.Inert(column.Name),
            ["type"] = column.Type switch
            {
                ColumnType.Integer => "integer",
                ColumnType.Real => "number",
                _ => "string",
            },
            ["description"] = column.Description,
        };
        if (column is TextColumn { Levels: [_, ..] values })
        {
            var date = DateTypes.FirstOrDefault(type => values.All(value => IsDate(value, type.Forms)));
            if (date is not null)
            {
                field["type"] = date.Type;
                field["format"] = date.Format;
            }
        }

        return field;
    }

    private static bool IsDate(string text, string[] forms) =>
        DateTime.TryParseExact(text, forms, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out _);

    /// <summary>The forms of a date as .NET writes them, and the schema's type and format for them.</summary>
    private sealed record DateType(string[] Forms, string Type, string Format);
}
