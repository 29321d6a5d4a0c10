using Dapper;
using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Sqlite;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Database;

/// <summary>
/// Makes the database show the store's current tables, results, findings and runs, in one transaction.
/// The database holds nothing of its own, so a damaged one is set aside and built again.
/// </summary>
public sealed class DatabasePublisher(WorkspaceDatabase database, Store store, RunLog log)
{
    private string StampPath => database.Path + ".stamp";

    /// <summary>Refuses a newer database before any work is done, and sets a damaged one aside.</summary>
    /// <returns>What to tell the user, if it was damaged.</returns>
    public string? Inspect()
    {
        if (!File.Exists(database.Path) || ReadStamp() is [var file, _] && file == FileStamp())
        {
            return null;
        }

        try
        {
            if (
                database.Use(SqliteOpenMode.ReadWrite, connection => connection.ExecuteScalar<string>("PRAGMA quick_check(1)"))
                == "ok"
            )
            {
                return null;
            }
        }
        catch (DamagedDatabaseException)
        {
            // Set aside below, like one that opens and fails its check.
        }

        File.Move(database.Path, database.Path + ".damaged", overwrite: true);
        File.Delete(database.Path + "-journal");
        return $"{database.ShownAs} was damaged. It is kept as quadrat.db.damaged and rebuilt from the store.";
    }

    /// <param name="stages">Each stage that should be in the database with its entry, or null to leave it as it is.</param>
    /// <param name="unread">Pipelines whose files could not be read; their tables stay.</param>
    public void Publish(IReadOnlyList<(Job Stage, Entry? Entry)> stages, IReadOnlyList<string> unread)
    {
        var content = Checksum.Of(
            stages.SelectMany(s => new[] { s.Stage.Name, s.Entry?.Digest() ?? "" }).Append($"{log.NextId}")
        );
        if (File.Exists(database.Path) && ReadStamp().SequenceEqual([FileStamp(), content]))
        {
            return;
        }

        database.Use(SqliteOpenMode.ReadWriteCreate, connection =>
        {
            // Large pages mean fewer writes. The setting takes effect only in a new database.
            connection.Execute("PRAGMA page_size = 16384");
            using var transaction = connection.BeginTransaction();
            connection.Execute($"{Schema.Create} PRAGMA user_version = {WorkspaceDatabase.Format};");
            PublishStages(connection, stages, unread);
            PublishRuns(connection);
            transaction.Commit();
            return true;
        });
        AtomicFile.Write(StampPath, System.Text.Encoding.ASCII.GetBytes($"{FileStamp()}\n{content}\n"));
    }

    /// <summary>The file's size and time, and a digest of its content, as last published: a run with nothing to do need not open it.</summary>
    private string[] ReadStamp() => File.Exists(StampPath) ? File.ReadAllLines(StampPath) : [];

    private string FileStamp() => new FileInfo(database.Path) is var file ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}" : "";

    private void PublishStages(
        SqliteConnection connection,
        IReadOnlyList<(Job Stage, Entry? Entry)> stages,
        IReadOnlyList<string> unread
    )
    {
        var wanted = stages.ToDictionary(stage => (stage.Stage.Pipeline, stage.Stage.Stage), stage => stage.Entry);
        var shown = connection.Query<(string Pipeline, string Stage, string Digest)>("SELECT * FROM quadrat_stages").ToList();
        foreach (var (pipeline, stage, digest) in shown)
        {
            var stays = wanted.TryGetValue((pipeline, stage), out var entry)
                ? entry is null || entry.Digest() == digest
                : unread.Contains(pipeline);
            if (stays)
            {
                wanted.Remove((pipeline, stage));
            }
            else
            {
                Remove(connection, pipeline, stage);
            }
        }

        foreach (var ((pipeline, stage), entry) in wanted.Where(stage => stage.Value is not null))
        {
            Add(connection, pipeline, stage, entry!);
        }
    }

    private static void Remove(SqliteConnection connection, string pipeline, string stage)
    {
        const string OfStage = "WHERE pipeline = @pipeline AND stage = @stage";
        foreach (var name in connection.Query<string>($"SELECT name FROM quadrat_tables {OfStage}", new { pipeline, stage }))
        {
            connection.Execute(
                $"DROP TABLE IF EXISTS {SqlText.Quote(name)}; DELETE FROM quadrat_columns WHERE name = @name",
                new { name }
            );
        }

        foreach (var table in new[] { "quadrat_tables", "quadrat_results", "quadrat_findings", "quadrat_stages" })
        {
            connection.Execute($"DELETE FROM {table} {OfStage}", new { pipeline, stage });
        }
    }

    private void Add(SqliteConnection connection, string pipeline, string stage, Entry entry)
    {
        connection.Execute(
            "INSERT INTO quadrat_stages VALUES (@pipeline, @stage, @digest)",
            new
            {
                pipeline,
                stage,
                digest = entry.Digest(),
            }
        );
        foreach (var stored in entry.Tables)
        {
            if (stored.Name is StageOutput.ResultsTable or StageOutput.FindingsTable)
            {
                TableWriter.Write(connection, "quadrat_incoming", store.Read(stored));
                connection.Execute(
                    $"INSERT INTO quadrat_{stored.Name} SELECT @pipeline, @stage, * FROM quadrat_incoming; DROP TABLE quadrat_incoming",
                    new { pipeline, stage }
                );
            }
            else if (stored.InDatabase)
            {
                AddTable(connection, pipeline, stage, stored);
            }
        }
    }

    private void AddTable(SqliteConnection connection, string pipeline, string stage, StoredTable stored)
    {
        // Stage "a" with table "b" and stage "a-b" ask for one name; the later gets a trailing underscore.
        var name = Schema.TableName(pipeline, stage, stored.Name);
        while (
            connection.ExecuteScalar<bool>("SELECT count(*) FROM sqlite_schema WHERE name = @name COLLATE NOCASE", new { name })
        )
        {
            name += "_";
        }

        var table = store.Read(stored);
        TableWriter.Write(connection, name, table);
        connection.Execute(
            "INSERT INTO quadrat_tables VALUES (@name, @pipeline, @stage, @output, @Rows, @Hash)",
            new
            {
                name,
                pipeline,
                stage,
                output = stored.Name,
                stored.Rows,
                stored.Hash,
            }
        );
        connection.Execute(
            "INSERT INTO quadrat_columns VALUES (@name, @column, @type, @Description)",
            table.Columns.Select(c => new
            {
                name,
                column = c.Name,
                type = c.Type.Word(),
                c.Description,
            })
        );
    }

    private void PublishRuns(SqliteConnection connection)
    {
        foreach (
            var run in log.Ids.Except(connection.Query<int>("SELECT run FROM quadrat_runs")).Select(log.Find).OfType<RunRecord>()
        )
        {
            connection.Execute(
                "INSERT INTO quadrat_runs VALUES (@Id, @started, @Seconds, @Command, @Profile, @Version, @ExitCode)",
                new
                {
                    run.Id,
                    started = $"{run.Started.UtcDateTime:s}Z",
                    run.Seconds,
                    run.Command,
                    run.Profile,
                    run.Version,
                    run.ExitCode,
                }
            );
            connection.Execute(
                "INSERT INTO quadrat_run_stages VALUES (@Id, @Name, @status, @Seconds, @Reason)",
                run.Stages.Select(stage => new
                {
                    run.Id,
                    stage.Name,
                    status = stage.Status.Word(),
                    stage.Seconds,
                    stage.Reason,
                })
            );
        }
    }
}
