using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>Whether the store holds a job's output for its present inputs.</summary>
public enum Freshness
{
    Cached,

    /// <summary>Something of its own changed, or it never ran.</summary>
    Stale,

    /// <summary>It runs only if a stage upstream comes out different.</summary>
    Waiting,
}

/// <summary>One line of <c>status</c>. Only a cached job has an entry.</summary>
public sealed record JobState(Job Job, Freshness Freshness, string Reason, Entry? Entry = null);

/// <summary>Says what a run would do and why, without running or writing anything.</summary>
public sealed class StatusCheck(Store store, FileChecksums files)
{
    private readonly Dictionary<Job, JobState> _known = [];

    public JobState For(Job job)
    {
        if (!_known.TryGetValue(job, out var state))
        {
            state = Check(job, [.. job.Needs.Select(For)]);
            _known[job] = state;
        }

        return state;
    }

    private JobState Check(Job job, List<JobState> needs)
    {
        var pending = needs.Where(need => need.Entry is null).ToList();
        if (pending.Count > 0)
        {
            return Pending(job, pending);
        }

        try
        {
            var entries = needs.ToDictionary(need => need.Job.Name, need => need.Entry!);
            var lookup = CacheLookup.For(new JobInputs(job, entries, store), files);
            return lookup.Entry is { } entry
                ? new JobState(job, Freshness.Cached, "up to date", entry)
                : new JobState(job, Freshness.Stale, Staleness.Reason(job, store.Latest(job.Name), lookup.Key.Facts));
        }
        catch (QuadratException problem)
        {
            return new JobState(job, Freshness.Stale, problem.Message);
        }
    }

    private JobState Pending(Job job, List<JobState> pending)
    {
        if (store.Latest(job.Name) is not { } last)
        {
            return new JobState(job, Freshness.Stale, Staleness.NeverRun);
        }

        var stalePieces = pending.Where(need => need.Job.Piece is not null && need.Freshness == Freshness.Stale);
        var ownChanges = Staleness.OwnChanges(last, job, CacheKey.OwnFacts(job, files));
        var changes = ownChanges.Concat(stalePieces.Select(ChangeOfPiece)).Distinct().ToList();
        if (changes.Count > 0)
        {
            return new JobState(job, Freshness.Stale, Wording.FirstFew(changes));
        }

        var awaited = pending.SelectMany(StagesBehind).Select(need => need.Job.Stage).Distinct();
        return new JobState(job, Freshness.Waiting, $"follows {Wording.FirstFew(awaited)}");
    }

    private string ChangeOfPiece(JobState piece) =>
        store.Latest(piece.Job.Name) is null ? $"{piece.Job.Piece} is new" : piece.Reason;

    /// <summary>A stage stands for itself, and a piece for the stages that it waits for.</summary>
    private IEnumerable<JobState> StagesBehind(JobState pending) =>
        pending.Job.Piece is null ? [pending] : pending.Job.Needs.Select(For).Where(need => need.Entry is null);
}
