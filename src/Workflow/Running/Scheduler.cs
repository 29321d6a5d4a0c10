using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>Brings jobs up to date: each as soon as all that it needs is there, and only if the store lacks its output.</summary>
public sealed class Scheduler(Store store, FileChecksums files, IExecutor executor, IRunObserver? observer = null)
{
    private readonly OrderedDictionary<Job, Task<JobOutcome>> _started = [];

    /// <summary>Stages, by name, to run even if they are cached.</summary>
    public IReadOnlySet<string> Forced { get; init; } = new HashSet<string>();

    /// <summary>The outcome of each target and of every stage that it waits for, upstream first.</summary>
    public async Task<IReadOnlyList<JobOutcome>> RunAsync(IEnumerable<Job> targets, CancellationToken cancellation)
    {
        store.Create();
        foreach (var target in targets)
        {
            _ = Start(target, cancellation);
        }

        var outcomes = await Task.WhenAll(_started.Values);
        return [.. outcomes.Where(outcome => outcome.Job.Piece is null || IsFailureOfUnlistedStage(outcome))];

        bool IsFailureOfUnlistedStage(JobOutcome piece) =>
            piece.Status == JobStatus.Failed && !outcomes.Any(stage => stage.Job.Name == piece.Job.StageName);
    }

    private Task<JobOutcome> Start(Job job, CancellationToken cancellation)
    {
        if (!_started.TryGetValue(job, out var task))
        {
            var needs = job.Needs.Select(need => Start(need, cancellation)).ToArray();
            var gates = job.Prechecks.Union(job.Gates).Select(gate => Start(gate, cancellation)).ToArray();
            task = FinishAsync(job, needs, gates, cancellation);
            _started[job] = task;
        }

        return task;
    }

    private async Task<JobOutcome> FinishAsync(
        Job job,
        Task<JobOutcome>[] needs,
        Task<JobOutcome>[] gates,
        CancellationToken cancellation
    )
    {
        var needed = await Task.WhenAll(needs);
        var checks = await Task.WhenAll(gates);
        var failedAt = needed.Concat(checks).FirstOrDefault(before => !before.Succeeded)?.FailedAt;
        var blocked = new JobOutcome(job, JobStatus.Blocked, $"{failedAt} failed") { FailedAt = failedAt };

        // Checks go on past bad data, so that one pass lists every finding.
        var canGoOn = failedAt is null || (job.PreparesData && needed.All(need => need.Entry is not null));
        var outcome = canGoOn ? await AttemptAsync(job, needed, cancellation) : blocked;
        if (failedAt is not null && outcome.ExitCode != ExitCode.BadData)
        {
            outcome = outcome.Status == JobStatus.Failed ? blocked : outcome with { FailedAt = failedAt };
        }

        var failedChecks = checks.Where(check => !check.Succeeded);
        var ownPieces = needed.Concat(failedChecks).Where(piece => piece.Job.Owner == job).ToList();
        outcome = outcome.Including(ownPieces);
        observer?.Finished(outcome);
        return outcome;
    }

    private async Task<JobOutcome> AttemptAsync(Job job, JobOutcome[] needed, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            var entries = needed.ToDictionary(need => need.Job.Name, need => need.Entry!);
            var outcome = await FindOrRunAsync(new JobInputs(job, entries, store), cancellation);
            if (outcome.Succeeded)
            {
                store.SetLatest(job.Name, outcome.Entry!);
            }

            return outcome;
        }
        catch (Exception failure)
        {
            return Failed(job, failure);
        }
    }

    private async Task<JobOutcome> FindOrRunAsync(JobInputs inputs, CancellationToken cancellation)
    {
        var job = inputs.Job;
        var forced = Forced.Contains(job.StageName);
        var lookup = CacheLookup.For(inputs, files, forced);
        if (lookup.Entry is { } cached)
        {
            lookup.Remember(store, cached);
            return JobOutcome.Cached(job, cached);
        }

        var reason = forced ? "forced" : Staleness.Reason(job, store.Latest(job.Name), lookup.Key.Facts);
        var (entry, seconds) = await executor.RunAsync(
            inputs,
            lookup.Key,
            fraction => observer?.Progressed(job, fraction),
            cancellation
        );

        // A piece's findings count only once its stage repeats them.
        var findings = job.Piece is null ? store.Findings(entry) : [];
        var errors = findings.Where(finding => finding.Severity == Severity.Error).ToList();
        if (errors.Count > 0)
        {
            return Failed(job, new BadDataException(errors)) with { Entry = entry, Seconds = seconds };
        }

        lookup.Remember(store, entry);
        return new JobOutcome(job, JobStatus.Ran, entry.Skipped ? JobOutcome.SkippedReason : reason, entry, seconds);
    }

    private static JobOutcome Failed(Job job, Exception failure) =>
        new(job, JobStatus.Failed, FailureText.Summary(failure)) { Failure = failure, FailedAt = job.StageName };
}
