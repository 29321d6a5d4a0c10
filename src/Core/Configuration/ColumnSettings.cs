using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Core.Configuration;

/// <summary>Checks the settings that name columns, once the table is at hand.</summary>
public static class ColumnSettings
{
    /// <summary>Returns the table if it has the columns that a setting names.</summary>
    public static Table RequireColumns(this Settings settings, string key, Table table, IEnumerable<string> names)
    {
        var unknown = names.FirstOrDefault(name => !table.Has(name));
        if (unknown is not null)
        {
            throw settings.Mistake(key, $"There is no column \"{unknown}\". {Spelling.Suggest(unknown, table.ColumnNames)}");
        }

        return table;
    }
}
