using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Sqlite;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Database;

/// <summary>
/// Makes the database show the store's current tables, results, findings and runs, in one transaction.
/// The database holds nothing of its own, so one that is damaged, deleted or edited is built again.
/// </summary>
public sealed class DatabasePublisher(WorkspaceDatabase database, Store store, RunLog log)
{
    private readonly DatabaseStamp _stamp = new(database.Path);

    /// <summary>Refuses a newer database before any work is done, and sets a damaged one aside.</summary>
    /// <returns>What to tell the user, if it was damaged.</returns>
    public string? Inspect()
    {
        if (!File.Exists(database.Path) || _stamp.IsUntouched || !IsDamaged())
        {
            return null;
        }

        AtomicFile.Rename(database.Path, database.Path + ".damaged");
        File.Delete(database.Path + "-journal");
        File.Delete(database.Path + "-wal");
        return $"{database.ShownAs} was damaged. It is kept as quadrat.db.damaged and rebuilt from the store.";
    }

    /// <summary>Why the database does not show these stages' entries; null if it does.</summary>
    public string? WhyOutOfDate(IReadOnlyList<(Job Stage, Entry Entry)> stages)
    {
        if (stages.Count == 0)
        {
            return null;
        }

        if (!File.Exists(database.Path))
        {
            return $"{database.ShownAs} is missing";
        }

        if (!_stamp.IsUnedited)
        {
            return $"{database.ShownAs} is not as the last run left it";
        }

        var shown = database.Use(SqliteOpenMode.ReadWrite, connection => new StageTables(connection, store).Shown());
        var behind = stages.Where(stage => shown.GetValueOrDefault(NameOf(stage.Stage)) != stage.Entry.Digest()).ToList();
        var names = Wording.FirstFew(behind.Select(stage => stage.Stage.Stage), separator: ", ");
        return behind.Count == 0 ? null : $"{database.ShownAs} lacks the current tables of {names}";
    }

    /// <param name="stages">Each stage that should be in the database with its entry, or null to leave it as it is.</param>
    /// <param name="unread">Pipelines that the run did not cover; their tables stay.</param>
    public void Publish(IReadOnlyList<(Job Stage, Entry? Entry)> stages, IReadOnlyList<string> unread)
    {
        var digests = stages.SelectMany(stage => new[] { stage.Stage.Name, stage.Entry?.Digest() ?? "" });
        var content = Checksum.Of([.. digests, .. unread, $"{log.NextId}"]);
        var isUnedited = _stamp.IsUnedited;
        if (isUnedited && _stamp.IsUntouched && _stamp.Content == content)
        {
            return;
        }

        var wanted = stages.ToDictionary(stage => NameOf(stage.Stage), stage => stage.Entry);
        database.Use(SqliteOpenMode.ReadWriteCreate, connection =>
        {
            // Large pages mean fewer writes. The setting takes effect only in a new database.
            connection.Execute("PRAGMA page_size = 16384");
            using var transaction = connection.BeginTransaction();
            var tables = new StageTables(connection, store);
            if (!isUnedited)
            {
                StartAfresh(tables, wanted, unread);
                connection.Execute($"{Schema.Create} PRAGMA user_version = {WorkspaceDatabase.Format};");
            }

            Update(tables, wanted, unread);
            RunTables.AddMissing(connection, log);
            transaction.Commit();
            return true;
        });
        _stamp.Write(content);
    }

    private static StageName NameOf(Job stage) => new(stage.Pipeline, stage.Stage);

    private static void Update(StageTables tables, Dictionary<StageName, Entry?> wanted, IReadOnlyList<string> unread)
    {
        foreach (var (name, digest) in tables.Shown())
        {
            var stays = wanted.TryGetValue(name, out var entry)
                ? entry is null || entry.Digest() == digest
                : unread.Contains(name.Pipeline);
            if (stays)
            {
                wanted.Remove(name);
            }
            else
            {
                tables.Remove(name);
            }
        }

        foreach (var (name, entry) in wanted.Where(stage => stage.Value is not null))
        {
            tables.Add(name, entry!);
        }
    }

    /// <summary>Empties the database. A stage that was in it, and that this run has no entry for, gets its last one.</summary>
    private void StartAfresh(StageTables tables, Dictionary<StageName, Entry?> wanted, IReadOnlyList<string> unread)
    {
        var reported =
            from pipeline in wanted.Keys.Select(name => name.Pipeline).Union(unread)
            from state in log.States(pipeline).Take(1)
            from stage in state.Snapshot.Stages.Keys
            select new StageName(pipeline, stage);
        var published = new Dictionary<StageName, Entry>();
        foreach (var name in reported.Union(tables.Shown().Keys).ToList())
        {
            var belongs = wanted.ContainsKey(name) || unread.Contains(name.Pipeline);
            if (!belongs)
            {
                continue;
            }

            var entry = wanted.GetValueOrDefault(name) ?? store.Latest($"{name}");
            if (entry is not null && store.Holds(entry))
            {
                published[name] = entry;
                wanted[name] = entry;
            }
        }

        tables.Clear(published);
    }

    private bool IsDamaged()
    {
        try
        {
            var verdict = database.Use(SqliteOpenMode.ReadWrite, connection => connection.Texts("PRAGMA quick_check(1)"));
            return verdict is not ["ok"];
        }
        catch (DamagedDatabaseException)
        {
            return true;
        }
        catch (QuadratException locked) when (locked.ExitCode == ExitCode.InUse)
        {
            // The stages and reports need not wait for it. Publishing says so if it is locked still.
            return false;
        }
    }
}
