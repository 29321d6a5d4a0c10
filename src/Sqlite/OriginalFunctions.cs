using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Quadrat.Sqlite;

/// <summary>Calls SQLite's own functions on a second connection, for a connection on which they have been replaced.</summary>
internal sealed class OriginalFunctions : IDisposable
{
    private readonly SqliteConnection _connection = new("Data Source=:memory:;Pooling=False");
    private readonly Dictionary<(string Name, int Arguments), sqlite3_stmt> _calls = [];

    public OriginalFunctions() => _connection.Open();

    /// <summary>Answers a call with what the function of that name gives for the values.</summary>
    public void Answer(sqlite3_context call, string name, sqlite3_value[] values)
    {
        var statement = StatementFor(name, values.Length);
        if (statement is null)
        {
            Fail(call);
            return;
        }

        for (var position = 0; position < values.Length; position++)
        {
            Bind(statement, position + 1, values[position]);
        }

        if (raw.sqlite3_step(statement) != raw.SQLITE_ROW)
        {
            Fail(call);
            return;
        }

        Return(call, statement);
        raw.sqlite3_reset(statement);
    }

    public void Dispose()
    {
        foreach (var statement in _calls.Values)
        {
            statement.Dispose();
        }

        _connection.Dispose();
    }

    private static void Bind(sqlite3_stmt statement, int position, sqlite3_value value) =>
        _ = raw.sqlite3_value_type(value) switch
        {
            raw.SQLITE_NULL => raw.sqlite3_bind_null(statement, position),
            raw.SQLITE_INTEGER => raw.sqlite3_bind_int64(statement, position, raw.sqlite3_value_int64(value)),
            raw.SQLITE_FLOAT => raw.sqlite3_bind_double(statement, position, raw.sqlite3_value_double(value)),
            _ => raw.sqlite3_bind_text(statement, position, raw.sqlite3_value_text(value)),
        };

    private static void Return(sqlite3_context call, sqlite3_stmt statement)
    {
        switch (raw.sqlite3_column_type(statement, 0))
        {
            case raw.SQLITE_INTEGER:
                raw.sqlite3_result_int64(call, raw.sqlite3_column_int64(statement, 0));
                break;
            case raw.SQLITE_FLOAT:
                raw.sqlite3_result_double(call, raw.sqlite3_column_double(statement, 0));
                break;
            case raw.SQLITE_TEXT:
                raw.sqlite3_result_text(call, raw.sqlite3_column_text(statement, 0));
                break;
            default:
                raw.sqlite3_result_null(call);
                break;
        }
    }

    private void Fail(sqlite3_context call) => raw.sqlite3_result_error(call, raw.sqlite3_errmsg(_connection.Handle));

    /// <summary>Null if the function does not take that many arguments.</summary>
    private sqlite3_stmt? StatementFor(string name, int arguments)
    {
        if (!_calls.TryGetValue((name, arguments), out var statement))
        {
            var sql = $"SELECT {name}({string.Join(", ", Enumerable.Repeat('?', arguments))})";
            if (raw.sqlite3_prepare_v2(_connection.Handle, sql, out statement) != raw.SQLITE_OK)
            {
                return null;
            }

            _calls[(name, arguments)] = statement;
        }

        return statement;
    }
}
