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
            var lookup = CacheLookup.For(
                new JobInputs(job, needs.ToDictionary(need => need.Job.Name, need => need.Entry!), store),
                files
            );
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
            return new JobState(job, Freshness.Stale, Staleness.Reason(job, null, job.Facts));
        }

        var pieces = pending.Where(need => need.Job.Piece is not null).ToList();
        List<string> changes =
        [
            .. Staleness.OwnChanges(last, job, CacheKey.OwnFacts(job, files)),
            .. pieces
                .Where(piece => piece.Freshness == Freshness.Stale)
                .Select(piece => store.Latest(piece.Job.Name) is null ? $"{piece.Job.Piece} is new" : piece.Reason),
        ];
        var upstream = pending.SelectMany(need =>
            need.Job.Piece is null ? [need] : need.Job.Needs.Select(For).Where(n => n.Entry is null)
        );
        return changes.Count > 0
            ? new JobState(job, Freshness.Stale, Wording.FirstFew(changes.Distinct()))
            : new JobState(
                job,
                Freshness.Waiting,
                $"follows {Wording.FirstFew(upstream.Select(need => need.Job.Stage).Distinct())}"
            );
    }
}
