using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Core.Configuration;

public static class ColumnSettings
{
    /// <summary>Returns the table if it has the columns that a setting names.</summary>
    public static Table RequireColumns(this Settings settings, string key, Table table, IEnumerable<string> names) =>
        names.FirstOrDefault(name => !table.Has(name)) is { } unknown
            ? throw settings.Mistake(key, $"There is no column \"{unknown}\". {Spelling.Suggest(unknown, table.ColumnNames)}")
            : table;
}
