using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Sqlite;
using SQLitePCL;

namespace Quadrat.Transform.Sql;

/// <summary>A database in memory with copies of a stage's inputs, on which its SQL runs.</summary>
internal sealed class SqlSession : IDisposable
{
    /// <summary>The name under which a rule sees the rows that it applies to.</summary>
    public const string CurrentRows = "this";

    private const int DoubleQuotedStrings = 1013;

    private readonly SqliteConnection _connection = new("Data Source=:memory:;Pooling=False");
    private readonly OrderedDictionary<string, Table> _tables = [];
    private readonly IReadOnlyDictionary<string, object?> _parameters;
    private readonly RepeatableFunctions _functions;
    private readonly QueryLimits _limits;
    private readonly CancellationToken _cancellation;

    public SqlSession(
        IEnumerable<(string Name, Table Table)> tables,
        IReadOnlyDictionary<string, object?> parameters,
        QueryLimits limits,
        CancellationToken cancellation
    )
    {
        _parameters = parameters;
        _limits = limits;
        _cancellation = cancellation;
        _connection.Open();
        _functions = new RepeatableFunctions(_connection);

        // SQLite would otherwise take a mistyped name in double quotes for text.
        raw.sqlite3_db_config(_connection.Handle, DoubleQuotedStrings, 0, out _);
        Aggregates.AddTo(_connection);
        foreach (var (name, table) in tables)
        {
            Load(name, table);
        }
    }

    public IEnumerable<Column> InputColumns => _tables.Values.SelectMany(table => table.Columns);

    public void Load(string name, Table table)
    {
        if (_tables.GetValueOrDefault(name) == table)
        {
            return;
        }

        if (SqlNames.ProblemWith(table) is { } problem)
        {
            throw new PipelineException($"In table \"{name}\": {problem}");
        }

        using var transaction = _connection.BeginTransaction();
        TableWriter.Write(_connection, name, table);
        transaction.Commit();
        _tables[name] = table;
    }

    /// <summary>Runs a snippet, within other SQL if it is not a whole query.</summary>
    /// <exception cref="PipelineException">Places the fault in the snippet.</exception>
    public Table Run(SqlSnippet snippet, string before = "", string after = "")
    {
        var sql = before + snippet.Text + after;
        try
        {
            return ReadOnlyQuery.Run(_connection, sql, _parameters, _limits, _cancellation);
        }
        catch (SqliteException) when (_functions.Refusal is { } refusal)
        {
            throw snippet.Mistake(null, refusal);
        }
        catch (SqliteException failure)
        {
            throw snippet.Mistake(SqlError.Position(_connection, sql) - before.Length, Explain(SqlError.Of(failure), snippet));
        }
        catch (PipelineException failure)
        {
            throw snippet.Mistake(null, failure.Message);
        }
    }

    public void Dispose()
    {
        _connection.Dispose();
        _functions.Dispose();
    }

    private string Explain(SqlError error, SqlSnippet snippet)
    {
        var name = error.Name;
        var tokens = SqlToken.Split(snippet.Text);
        var aliases = tokens.Skip(1).Where((_, before) => tokens[before].Is("AS")).Select(token => token.Name).OfType<string>();
        var columns = InputColumns.Select(column => column.Name).Concat(aliases).ToList();
        return error.Missing switch
        {
            "column" when columns.Contains(name) =>
                $"The column \"{name}\" is not in the tables that this part of the query reads.",
            "column" => $"There is no column \"{name}\". {Spelling.Suggest(name, columns)}"
                + (snippet.Text.Contains($"\"{name}\"") ? " If it is text, put it in single quotes." : ""),
            "function" => $"There is no function \"{name}\". {Spelling.Suggest(name, FunctionNames())}",
            _ => $"SQLite cannot run this: {error.Reason}.",
        };
    }

    private List<string> FunctionNames()
    {
        using var command = new SqliteCommand(
            "SELECT DISTINCT name FROM pragma_function_list ORDER BY name NOT GLOB '[a-z]*', name",
            _connection
        );
        using var reader = command.ExecuteReader();
        return [.. reader.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0))];
    }
}
