using Quadrat.Core.Problems;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.History;

/// <summary>Past runs, one file each in the store. The database repeats them, so a damaged one loses no history.</summary>
public sealed class RunLog(Store store)
{
    private readonly string _folder = Path.Combine(store.Folder, "runs");
    private readonly Dictionary<int, RunRecord?> _loaded = [];

    /// <summary>The numbers of all runs, newest first.</summary>
    public IReadOnlyList<int> Ids =>
        !Directory.Exists(_folder)
            ? []
            :
            [
                .. Directory
                    .EnumerateFiles(_folder)
                    .Select(path => int.TryParse(Path.GetFileName(path), out var id) ? id : 0)
                    .Where(id => id > 0)
                    .OrderDescending(),
            ];

    public int NextId => Ids is [var newest, ..] ? newest + 1 : 1;

    public IEnumerable<RunRecord> NewestFirst => Ids.Select(Find).OfType<RunRecord>();

    public RunRecord? Find(int id)
    {
        lock (_loaded)
        {
            return _loaded.GetValueOrDefault(id) ?? (_loaded[id] = RecordFile.Read<RunRecord>(PathOf(id)));
        }
    }

    public RunRecord Get(int id) =>
        Find(id) ?? throw new PipelineException($"There is no run {id}. \"quadrat history\" lists the runs.");

    public void Add(RunRecord run) => RecordFile.Write(PathOf(run.Id), run);

    /// <summary>A pipeline's complete states, newest first, each with the run that left it.</summary>
    public IEnumerable<(RunRecord Run, Snapshot Snapshot)> Snapshots(string pipeline) =>
        from run in NewestFirst
        from snapshot in run.Snapshots
        where snapshot.Pipeline == pipeline
        select (run, snapshot);

    /// <summary>The last state that differs from the given one: what "what changed" is measured from.</summary>
    public Snapshot? Baseline(string pipeline, string digest) =>
        Snapshots(pipeline).Select(past => past.Snapshot).FirstOrDefault(snapshot => snapshot.Digest() != digest);

    private string PathOf(int id) => Path.Combine(_folder, $"{id:D6}");
}
