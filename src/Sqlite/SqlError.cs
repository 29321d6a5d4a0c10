using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Quadrat.Sqlite;

/// <summary>SQLite's complaint about some SQL, taken apart.</summary>
/// <param name="Missing">"table", "column" or "function" where <paramref name="Name"/> is unknown; otherwise empty.</param>
public sealed partial record SqlError(string Reason, string Missing, string Name)
{
    public static SqlError Of(SqliteException failure) =>
        Text.Match(failure.Message) is { Success: true, Groups: var parts }
            ? new SqlError(parts["reason"].Value, parts["what"].Value, parts["name"].Value)
            : new SqlError(failure.Message, "", "");

    /// <summary>The character at which SQLite gives up on some SQL; null if it names none.</summary>
    public static int? Position(SqliteConnection connection, string sql)
    {
        var code = raw.sqlite3_prepare_v2(connection.Handle, sql, out var statement);
        using (statement)
        {
            var bytes = code == raw.SQLITE_OK ? -1 : ErrorOffset(connection.Handle!.DangerousGetHandle());
            return bytes < 0 ? null : Encoding.UTF8.GetCharCount(Encoding.UTF8.GetBytes(sql), 0, bytes);
        }
    }

    [GeneratedRegex(
        """(?s)^SQLite Error \d+: '(?<reason>no such (?<what>table|column|function): "?(\w+\.)?(?<name>[^"]*).*|.*)'\.$"""
    )]
    private static partial Regex Text { get; }

    [LibraryImport(ColumnBinder.Library, EntryPoint = "sqlite3_error_offset")]
    private static partial int ErrorOffset(nint database);
}
