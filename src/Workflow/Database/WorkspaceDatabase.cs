using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Sqlite;

namespace Quadrat.Workflow.Database;

/// <summary>Opens <c>quadrat.db</c>, refusing a newer format and putting SQLite's failures in words.</summary>
public sealed class WorkspaceDatabase(Workspace workspace)
{
    public const int Format = 1;

    /// <summary>Microsoft.Data.Sqlite retries a locked database until this has passed.</summary>
    private const int SecondsToWaitForLock = 10;

    private const int Busy = 5,
        Locked = 6,
        InputOutput = 10,
        Corrupt = 11,
        Full = 13,
        NotADatabase = 26;

    public string Path => workspace.DatabasePath;

    public string ShownAs => workspace.Relative(Path);

    public Table Query(string sql, CancellationToken cancellation)
    {
        if (!File.Exists(Path))
        {
            throw new QuadratException($"{ShownAs} does not exist yet. \"quadrat check\" or \"quadrat run\" builds it.");
        }

        return Use(SqliteOpenMode.ReadWrite, connection =>
        {
            try
            {
                Aggregates.AddTo(connection);
                return ReadOnlyQuery.Run(connection, sql, cancellation: cancellation);
            }
            catch (SqliteException mistake) when (mistake.SqliteErrorCode == SQLitePCL.raw.SQLITE_ERROR)
            {
                throw new PipelineException(ExplainSql(SqlError.Of(mistake), connection));
            }
        });
    }

    /// <summary>Even a reader opens for writing where it may, since only then can SQLite roll back a killed writer's journal.</summary>
    internal T Use<T>(SqliteOpenMode mode, Func<SqliteConnection, T> work)
    {
        var options = new SqliteConnectionStringBuilder
        {
            DataSource = Path,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = SecondsToWaitForLock,
        };
        try
        {
            using var connection = new SqliteConnection(options.ToString());
            connection.Open();
            SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, SecondsToWaitForLock * 1000);
            using var version = new SqliteCommand("PRAGMA user_version", connection);
            return version.ExecuteScalar() is long format and > Format
                ? throw new PipelineException(
                    $"{ShownAs} has format {format}, and this Quadrat reads up to {Format}. Update Quadrat."
                )
                : work(connection);
        }
        catch (SqliteException failure)
        {
            throw Explain(failure);
        }
    }

    private QuadratException Explain(SqliteException failure) =>
        failure.SqliteErrorCode switch
        {
            Corrupt or NotADatabase => new DamagedDatabaseException(
                $"{ShownAs} is damaged. \"quadrat run\" rebuilds it from the store."
            ),
            Busy or Locked => new QuadratException(
                $"{ShownAs} stayed locked for {SecondsToWaitForLock} seconds. Close any program that has it open. If it is on a network share, "
                    + $"set {Workspace.DerivedVariable} to a local folder.",
                ExitCode.InUse
            ),
            Full or InputOutput => new QuadratException(
                $"{ShownAs} could not be written: the disk is full or failing. Free some space and run again."
            ),
            _ => new QuadratException($"{ShownAs} could not be used. {failure.Message}"),
        };

    private static string ExplainSql(SqlError error, SqliteConnection connection)
    {
        var names = error.Missing switch
        {
            "table" => "SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name",
            "column" => "SELECT DISTINCT \"column\" AS name FROM quadrat_columns",
            _ => null,
        };
        var hint = names is null ? "" : Spelling.Suggest(error.Name, ReadOnlyQuery.Run(connection, names).Texts("name")!);
        return $"The SQL is wrong: {error.Reason}. {hint}".TrimEnd();
    }
}

public sealed class DamagedDatabaseException(string message) : QuadratException(message);
