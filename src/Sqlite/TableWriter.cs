using Microsoft.Data.Sqlite;
using Quadrat.Core.Tables;
using SQLitePCL;

namespace Quadrat.Sqlite;

/// <summary>Copies tables into SQLite through its native interface, many rows a statement.</summary>
public static class TableWriter
{
    private const int CellsPerStatement = 500;

    /// <summary>Replaces the named table. Call it inside a transaction.</summary>
    public static void Write(SqliteConnection connection, string name, Table table)
    {
        var database = connection.Handle!;
        var quoted = SqlText.Quote(name);
        var columns = table.Columns.Select(column => $"{SqlText.Quote(column.Name)} {column.Type.ToString().ToUpperInvariant()}");
        Check(raw.sqlite3_exec(database, $"DROP TABLE IF EXISTS {quoted}"), database);
        if (table.Columns.Count == 0)
        {
            return;
        }

        Check(raw.sqlite3_exec(database, $"CREATE TABLE {quoted} ({string.Join(", ", columns)})"), database);
        var binders = table.Columns.Select(column => new ColumnBinder(column)).ToArray();
        var batch = Math.Max(1, CellsPerStatement / binders.Length);
        var inFullBatches = table.RowCount - table.RowCount % batch;
        Insert(database, quoted, binders, 0, inFullBatches, batch);
        Insert(database, quoted, binders, inFullBatches, table.RowCount, table.RowCount - inFullBatches);

        // SQLite reads the binders' text in place until the last row is in.
        GC.KeepAlive(binders);
    }

    private static void Insert(sqlite3 database, string table, ColumnBinder[] binders, int from, int to, int batch)
    {
        if (from == to)
        {
            return;
        }

        var placeholders = $"({string.Join(',', Enumerable.Repeat('?', binders.Length))})";
        var sql = $"INSERT INTO {table} VALUES {string.Join(',', Enumerable.Repeat(placeholders, batch))}";
        Check(raw.sqlite3_prepare_v2(database, sql, out var statement), database);
        using (statement)
        using (new ConnectionLock(database))
        {
            var handle = statement.DangerousGetHandle();
            for (var first = from; first < to; first += batch)
            {
                for (var column = 0; column < binders.Length; column++)
                {
                    var position = column + 1;
                    binders[column].Bind(handle, position, stride: binders.Length, first, batch, holdsRowsBefore: first > from);
                }

                Check(raw.sqlite3_step(statement), database);
                raw.sqlite3_reset(statement);
            }
        }
    }

    private static void Check(int code, sqlite3 database) => SqliteException.ThrowExceptionForRC(code, database);
}
