using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using SQLitePCL;

namespace Quadrat.Sqlite;

/// <summary>Runs a user's SQL, which may read the connection's tables and do nothing else.</summary>
public static class ReadOnlyQuery
{
    private const int StepsBetweenInterruptChecks = 10_000;
    private const string OnlyReads = "SQL here can only read. Write a SELECT.";

    /// <param name="parameters">Values for <c>:name</c>, by name without the colon: text, numbers or null.</param>
    /// <exception cref="SqliteException">The SQL is wrong.</exception>
    /// <exception cref="PipelineException">The SQL is anything but one query, or it passes a limit.</exception>
    public static Table Run(
        SqliteConnection connection,
        string sql,
        IReadOnlyDictionary<string, object?>? parameters = null,
        QueryLimits? limits = null,
        CancellationToken cancellation = default
    )
    {
        limits ??= new QueryLimits();
        var clock = Stopwatch.StartNew();
        var database = connection.Handle!;
        raw.sqlite3_limit(database, raw.SQLITE_LIMIT_ATTACHED, 0);
        raw.sqlite3_set_authorizer(database, (strdelegate_authorizer)Authorise, null);
        raw.sqlite3_progress_handler(
            database,
            StepsBetweenInterruptChecks,
            _ => cancellation.IsCancellationRequested || clock.Elapsed.TotalSeconds > limits.Seconds ? 1 : 0,
            null
        );
        try
        {
            using var statement = Prepare(database, sql);
            using var held = new ConnectionLock(database);
            Bind(statement, parameters ?? new Dictionary<string, object?>());
            return Read(database, statement, limits, cancellation);
        }
        finally
        {
            raw.sqlite3_set_authorizer(database, (strdelegate_authorizer?)null, null);
            raw.sqlite3_progress_handler(database, 0, null, null);
        }
    }

    private static int Authorise(object state, int action, string subject, string detail, string schema, string trigger) =>
        action switch
        {
            raw.SQLITE_SELECT or raw.SQLITE_READ or raw.SQLITE_RECURSIVE => raw.SQLITE_OK,
            raw.SQLITE_FUNCTION when detail != "load_extension" => raw.SQLITE_OK,
            raw.SQLITE_PRAGMA when subject is "table_info" or "table_list" => raw.SQLITE_OK,
            _ => raw.SQLITE_DENY,
        };

    private static sqlite3_stmt Prepare(sqlite3 database, string sql)
    {
        var code = raw.sqlite3_prepare_v2(database, sql, out var statement, out string rest);
        if (code != raw.SQLITE_AUTH)
        {
            SqliteException.ThrowExceptionForRC(code, database);
        }

        var problem = code == raw.SQLITE_AUTH ? OnlyReads : ProblemWith(statement, database, rest);
        if (problem is not null)
        {
            statement.Dispose();
            throw new PipelineException(problem);
        }

        return statement;
    }

    /// <param name="rest">The SQL after the statement.</param>
    private static string? ProblemWith(sqlite3_stmt statement, sqlite3 database, string rest)
    {
        if (statement.IsInvalid)
        {
            return "The SQL is empty. Write a SELECT.";
        }

        if (raw.sqlite3_stmt_readonly(statement) == 0 || raw.sqlite3_column_count(statement) == 0)
        {
            return OnlyReads;
        }

        return HasStatement(database, rest)
            ? "The SQL holds more than one statement. Join the steps into one SELECT with WITH."
            : null;
    }

    private static bool HasStatement(sqlite3 database, string sql)
    {
        var code = raw.sqlite3_prepare_v2(database, sql, out var statement);
        using (statement)
        {
            return code != raw.SQLITE_OK || !statement.IsInvalid;
        }
    }

    private static void Bind(sqlite3_stmt statement, IReadOnlyDictionary<string, object?> parameters)
    {
        for (var position = 1; position <= raw.sqlite3_bind_parameter_count(statement); position++)
        {
            var name = raw.sqlite3_bind_parameter_name(statement, position).utf8_to_string() ?? "?";
            if (!parameters.TryGetValue(name[1..], out var value))
            {
                throw new PipelineException(
                    $"The SQL parameter {name} has no value. {Spelling.Suggest(name[1..], parameters.Keys)}"
                );
            }

            _ = value switch
            {
                null => raw.sqlite3_bind_null(statement, position),
                string text => raw.sqlite3_bind_text(statement, position, text),
                double real => raw.sqlite3_bind_double(statement, position, real),
                _ => raw.sqlite3_bind_int64(statement, position, Convert.ToInt64(value)),
            };
        }
    }

    private static Table Read(sqlite3 database, sqlite3_stmt statement, QueryLimits limits, CancellationToken cancellation)
    {
        var columns = Enumerable
            .Range(0, raw.sqlite3_column_count(statement))
            .Select(i => new ResultColumn(statement, i))
            .ToArray();
        var mostRows = limits.RowsFor(columns.Length);
        var code = raw.sqlite3_step(statement);
        for (var rows = 0; code == raw.SQLITE_ROW; rows++)
        {
            if (rows == mostRows)
            {
                throw limits.TooManyRows(mostRows);
            }

            foreach (var column in columns)
            {
                column.ReadCell();
            }

            code = raw.sqlite3_step(statement);
        }

        cancellation.ThrowIfCancellationRequested();
        if (code == raw.SQLITE_INTERRUPT)
        {
            throw limits.TooSlow();
        }

        SqliteException.ThrowExceptionForRC(code, database);
        return new Table(columns.Select(column => column.Build()));
    }
}
