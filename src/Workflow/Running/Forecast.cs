using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

public enum Prospect
{
    Cached,

    /// <summary>Something of its own changed, or it never ran.</summary>
    Stale,

    /// <summary>It runs only if a stage upstream comes out different.</summary>
    Waiting,
}

public sealed record JobForecast(Job Job, Prospect Prospect, string Reason, Entry? Entry = null);

/// <summary>Says what a run would do and why, without running or writing anything.</summary>
public sealed class Forecast(Store store, FileChecksums files)
{
    private readonly Dictionary<Job, JobForecast> _known = [];

    public JobForecast For(Job job)
    {
        if (!_known.TryGetValue(job, out var forecast))
        {
            _known[job] = forecast = Work(job, [.. job.Needs.Select(For)]);
        }

        return forecast;
    }

    private JobForecast Work(Job job, List<JobForecast> needs)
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
                ? new JobForecast(job, Prospect.Cached, "up to date", entry)
                : new JobForecast(job, Prospect.Stale, Staleness.Reason(store.Latest(job.Name), lookup.Key.Facts));
        }
        catch (QuadratException problem)
        {
            return new JobForecast(job, Prospect.Stale, problem.Message);
        }
    }

    private JobForecast Pending(Job job, List<JobForecast> pending)
    {
        if (store.Latest(job.Name) is not { } last)
        {
            return new JobForecast(job, Prospect.Stale, Staleness.Reason(null, job.Facts));
        }

        var pieces = pending.Where(need => need.Job.Piece is not null).ToList();
        List<string> changes =
        [
            .. Staleness.OwnChanges(last, job, CacheKey.OwnFacts(job, files)),
            .. pieces
                .Where(piece => piece.Prospect == Prospect.Stale)
                .Select(piece => store.Latest(piece.Job.Name) is null ? $"{piece.Job.Piece} is new" : piece.Reason),
        ];
        var upstream = pending.SelectMany(need =>
            need.Job.Piece is null ? [need] : need.Job.Needs.Select(For).Where(n => n.Entry is null)
        );
        return changes.Count > 0
            ? new JobForecast(job, Prospect.Stale, Wording.FirstFew(changes.Distinct()))
            : new JobForecast(
                job,
                Prospect.Waiting,
                $"follows {Wording.FirstFew(upstream.Select(need => need.Job.Stage).Distinct())}"
            );
    }
}
