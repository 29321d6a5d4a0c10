using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.History;

/// <summary>The files of the store that neither the current stages nor the kept runs need.</summary>
public sealed record GarbageCollection(IReadOnlyList<FileInfo> Files)
{
    public long Bytes { get; } = Files.Sum(file => file.Length);

    /// <param name="jobs">The names of the jobs that the pipelines hold now; the last output of each is kept.</param>
    /// <param name="keep">How many different past states of each pipeline to keep.</param>
    public static GarbageCollection Plan(Store store, RunLog log, IReadOnlyCollection<string> jobs, int keep)
    {
        var latestEntries = jobs.Select(store.Latest).OfType<Entry>();
        var keptEntries = KeptSnapshots(log, keep).SelectMany(snapshot => snapshot.Entries());
        var neededTables = latestEntries.Concat(keptEntries).SelectMany(entry => entry.Tables);
        var neededHashes = neededTables.Select(table => table.Hash).ToHashSet();
        var latestPaths = jobs.Select(store.LatestPath).ToHashSet();
        return new GarbageCollection([
            .. FolderListing.Files(store.KeysFolder).Where(key => !KeepsAllItsTables(key, neededHashes)),
            .. FolderListing.Files(store.LatestFolder).Where(file => !latestPaths.Contains(file.FullName)),
            .. FolderListing.Files(store.ObjectsFolder).Where(file => !neededHashes.Contains(file.Name)),
        ]);
    }

    public void Delete()
    {
        foreach (var file in Files)
        {
            file.Delete();
        }
    }

    /// <summary>Several runs may have left one state, each with a report of its own. They count as one.</summary>
    private static IEnumerable<Snapshot> KeptSnapshots(RunLog log, int keep)
    {
        var byPipeline = log.NewestFirst.SelectMany(run => run.Snapshots).GroupBy(snapshot => snapshot.Pipeline);
        var keptStates = byPipeline.SelectMany(snapshots => snapshots.GroupBy(snapshot => snapshot.Digest()).Take(keep));
        return keptStates.SelectMany(state => state);
    }

    private static bool KeepsAllItsTables(FileInfo key, HashSet<string> neededHashes) =>
        RecordFile.Read<Entry>(key.FullName) is { } entry && entry.Tables.All(table => neededHashes.Contains(table.Hash));
}
