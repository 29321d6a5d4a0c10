using Quadrat.Core.Tables;

namespace Quadrat.Sqlite;

/// <summary>The names and shapes of table that SQLite cannot hold.</summary>
public static class SqlNames
{
    private const int MostColumns = 2000;

    /// <summary>SQLite keeps these names for its own tables.</summary>
    public static bool IsReserved(string table) => table.StartsWith("sqlite_", StringComparison.OrdinalIgnoreCase);

    /// <summary>Why the table cannot go into SQLite, and what to do; null if it can.</summary>
    public static string? ProblemWith(Table table)
    {
        if (table.Columns.Count > MostColumns)
        {
            return $"SQLite holds {MostColumns} columns in a table, and this has {table.Columns.Count}. Keep fewer columns.";
        }

        var seen = new Dictionary<string, string>();
        foreach (var name in table.ColumnNames)
        {
            if (name.Contains('\0'))
            {
                return $"SQLite cannot hold the null character in the name of column \"{name.Replace("\0", "")}\". Rename it.";
            }

            var folded = FoldCase(name);
            if (!seen.TryAdd(folded, name))
            {
                return $"SQL cannot tell the columns {seen[folded]} and {name} apart, since it ignores letter case. Rename one.";
            }
        }

        return null;
    }

    /// <summary>SQLite ignores the case of the letters A to Z only.</summary>
    private static string FoldCase(string name) =>
        string.Concat(name.Select(letter => char.IsAsciiLetterUpper(letter) ? char.ToLowerInvariant(letter) : letter));
}
