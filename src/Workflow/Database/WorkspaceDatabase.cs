using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Sqlite;
using SQLitePCL;

namespace Quadrat.Workflow.Database;

/// <summary>Opens <c>quadrat.db</c>, refusing a newer format and putting SQLite's failures in words.</summary>
public sealed class WorkspaceDatabase(Workspace workspace)
{
    public const int Format = 1;

    /// <summary>Microsoft.Data.Sqlite retries a locked database until this has passed.</summary>
    private const int SecondsToWaitForLock = 10;

    /// <summary>Short of 260, since the journal's name is longer than the database's.</summary>
    private const int LongWindowsPath = 240;

    public string Path => workspace.DatabasePath;

    public string ShownAs => workspace.Relative(Path);

    /// <summary>Whether another program may have changed the tables since the last run wrote them.</summary>
    public bool IsEdited => new DatabaseStamp(Path).ShowsAnEdit;

    public Table Query(string sql, QueryLimits limits, CancellationToken cancellation)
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
                return ReadOnlyQuery.Run(connection, sql, limits: limits, cancellation: cancellation);
            }
            catch (SqliteException mistake) when (mistake.SqliteErrorCode == raw.SQLITE_ERROR)
            {
                throw new PipelineException(ExplainSql(SqlError.Of(mistake), connection));
            }
        });
    }

    /// <summary>
    /// Even a reader opens for writing where it may, since only then can SQLite roll back a killed writer's journal.
    /// </summary>
    internal T Use<T>(SqliteOpenMode mode, Func<SqliteConnection, T> work)
    {
        var options = new SqliteConnectionStringBuilder
        {
            DataSource = OperatingSystem.IsWindows() ? WithoutLengthLimit(Path) : Path,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = SecondsToWaitForLock,
        };
        try
        {
            using var connection = new SqliteConnection(options.ToString());
            connection.Open();
            raw.sqlite3_busy_timeout(connection.Handle, SecondsToWaitForLock * 1000);
            RefuseNewerFormat(connection);
            return work(connection);
        }
        catch (SqliteException failure)
        {
            throw Explain(failure);
        }
    }

    private void RefuseNewerFormat(SqliteConnection connection)
    {
        var format = int.Parse(connection.Texts("PRAGMA user_version")[0]);
        if (format > Format)
        {
            throw new PipelineException($"{ShownAs} has format {format}, and this Quadrat reads up to {Format}. Update Quadrat.");
        }
    }

    /// <summary>.NET lifts Windows' limit of 260 characters by itself; SQLite needs the path in the form that does so.</summary>
    private static string WithoutLengthLimit(string path) =>
        path.Length < LongWindowsPath || path.StartsWith(@"\\?\", StringComparison.Ordinal) ? path
        : path.StartsWith(@"\\", StringComparison.Ordinal) ? $@"\\?\UNC\{path[2..]}"
        : $@"\\?\{path}";

    private QuadratException Explain(SqliteException failure) =>
        failure.SqliteErrorCode switch
        {
            raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB => new DamagedDatabaseException(
                $"{ShownAs} is damaged. \"quadrat run\" rebuilds it from the store."
            ),
            raw.SQLITE_BUSY or raw.SQLITE_LOCKED => new QuadratException(
                $"{ShownAs} stayed locked for {SecondsToWaitForLock} seconds. Close any program that has it open. "
                    + $"If it is on a network share, set {Workspace.DerivedVariable} to a local folder.",
                ExitCode.InUse
            ),
            raw.SQLITE_FULL or raw.SQLITE_IOERR => new QuadratException(
                $"{ShownAs} could not be written: the disk is full or failing. Free some space and run again."
            ),
            raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY => new QuadratException(
                $"{ShownAs} could not be opened for writing. It may be protected, or its path ({Path.Length} characters) may be "
                    + $"too long for SQLite. Move the workspace, or set {Workspace.DerivedVariable} to another folder."
            ),
            _ => new QuadratException($"{ShownAs} could not be used: {SqlError.Of(failure).Reason}."),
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

/// <summary>The file is not a sound SQLite database.</summary>
internal sealed class DamagedDatabaseException(string message) : QuadratException(message);
