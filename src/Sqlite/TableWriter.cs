using System.Text;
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
        var binders = table.Columns.Select(column => new Binder(column)).ToArray();
        var batch = Math.Max(1, CellsPerStatement / binders.Length);
        var inFullBatches = table.RowCount - table.RowCount % batch;
        Insert(database, quoted, binders, 0, inFullBatches, batch);
        Insert(database, quoted, binders, inFullBatches, table.RowCount, table.RowCount - inFullBatches);
    }

    private static void Insert(sqlite3 database, string table, Binder[] binders, int from, int to, int batch)
    {
        if (from == to)
        {
            return;
        }

        var placeholders = $"({string.Join(',', Enumerable.Repeat('?', binders.Length))})";
        var sql = $"INSERT INTO {table} VALUES {string.Join(',', Enumerable.Repeat(placeholders, batch))}";
        Check(raw.sqlite3_prepare_v2(database, sql, out var statement), database);
        using (statement)
        {
            for (var first = from; first < to; first += batch)
            {
                var position = 1;
                for (var row = first; row < first + batch; row++)
                {
                    foreach (var binder in binders)
                    {
                        binder.Bind(statement, position++, row);
                    }
                }

                Check(raw.sqlite3_step(statement), database);
                raw.sqlite3_reset(statement);
            }
        }
    }

    private static void Check(int code, sqlite3 database) => SqliteException.ThrowExceptionForRC(code, database);

    private sealed class Binder(Column column)
    {
        private readonly NumberColumn? _numbers = column as NumberColumn;
        private readonly TextColumn? _texts = column as TextColumn;
        private readonly byte[][] _levels = column is TextColumn texts ? [.. texts.Levels.Select(Encoding.UTF8.GetBytes)] : [];

        public void Bind(sqlite3_stmt statement, int position, int row)
        {
            // SQLite stores NaN as NULL, and a whole number in an INTEGER column as an integer.
            _ = _numbers is not null ? raw.sqlite3_bind_double(statement, position, _numbers.Values[row])
                : _texts!.Codes[row] is var code and >= 0 ? raw.sqlite3_bind_text(statement, position, _levels[code])
                : raw.sqlite3_bind_null(statement, position);
        }
    }
}
