using Quadrat.Core.Problems;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.History;

/// <summary>A pipeline's complete state, with the run that left it.</summary>
public sealed record PastState(RunRecord Run, Snapshot Snapshot);

/// <summary>Past runs, one file each in the store. The database repeats them, so a damaged one loses no history.</summary>
public sealed class RunLog(Store store)
{
    private readonly string _folder = Path.Combine(store.Folder, "runs");
    private readonly Dictionary<int, RunRecord?> _loaded = [];

    /// <summary>The numbers of all runs, newest first.</summary>
    public IReadOnlyList<int> Ids
    {
        get
        {
            var ids = new List<int>();
            foreach (var path in Directory.Exists(_folder) ? Directory.GetFiles(_folder) : [])
            {
                if (int.TryParse(Path.GetFileName(path), out var id) && id > 0)
                {
                    ids.Add(id);
                }
            }

            ids.Sort();
            ids.Reverse();
            return ids;
        }
    }

    public int NextId => Ids is [var newest, ..] ? newest + 1 : 1;

    public IEnumerable<RunRecord> NewestFirst => Ids.Select(Find).OfType<RunRecord>();

    public RunRecord? Find(int id)
    {
        lock (_loaded)
        {
            var run = _loaded.GetValueOrDefault(id) ?? RecordFile.Read<RunRecord>(PathOf(id));
            _loaded[id] = run;
            return run;
        }
    }

    public RunRecord Get(int id) =>
        Find(id) ?? throw new PipelineException($"There is no run {id}. \"quadrat history\" lists the runs.");

    public void Add(RunRecord run) => RecordFile.Write(PathOf(run.Id), run);

    /// <summary>A pipeline's complete states, newest first.</summary>
    public IEnumerable<PastState> States(string pipeline) =>
        from run in NewestFirst
        from snapshot in run.Snapshots
        where snapshot.Pipeline == pipeline
        select new PastState(run, snapshot);

    /// <summary>Null if no run has finished the pipeline.</summary>
    public PastState? Latest(string pipeline) => States(pipeline).FirstOrDefault();

    /// <summary>The last state that differs from the given one: what "what changed" is measured from.</summary>
    public Snapshot? Baseline(string pipeline, string digest) =>
        States(pipeline).Select(past => past.Snapshot).FirstOrDefault(snapshot => snapshot.Digest() != digest);

    private string PathOf(int id) => Path.Combine(_folder, $"{id:D6}");
}
