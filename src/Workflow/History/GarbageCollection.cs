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
        var snapshots = log
            .NewestFirst.SelectMany(run => run.Snapshots)
            .GroupBy(snapshot => snapshot.Pipeline)
            .SelectMany(pipeline => pipeline.GroupBy(snapshot => snapshot.Digest()).Take(keep).SelectMany(state => state));
        var needed = jobs.Select(store.Latest)
            .OfType<Entry>()
            .Concat(snapshots.SelectMany(snapshot => snapshot.Entries()))
            .SelectMany(entry => entry.Tables)
            .Select(table => table.Hash)
            .ToHashSet();
        var latest = jobs.Select(store.LatestPath).ToHashSet();
        return new GarbageCollection([
            .. FolderListing
                .Files(store.KeysFolder)
                .Where(key => RecordFile.Read<Entry>(key.FullName)?.Tables.All(t => needed.Contains(t.Hash)) != true),
            .. FolderListing.Files(store.LatestFolder).Where(file => !latest.Contains(file.FullName)),
            .. FolderListing.Files(store.ObjectsFolder).Where(file => !needed.Contains(file.Name)),
        ]);
    }

    public void Delete()
    {
        foreach (var file in Files)
        {
            file.Delete();
        }
    }
}
