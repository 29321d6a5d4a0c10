using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>What became of a job in a run. A blocked one did not run because one before it failed.</summary>
public enum JobStatus
{
    Ran,
    Cached,
    Failed,
    Blocked,
}

/// <summary>How a job ended. One that failed a data check has an entry too, so that later checks can go on.</summary>
public sealed record JobOutcome(Job Job, JobStatus Status, string Reason, Entry? Entry = null, double Seconds = 0)
{
    internal const string SkippedReason = "skipped: nothing to work on";

    public Exception? Failure { get; init; }

    /// <summary>The name of the stage whose failure this job, or one upstream, suffers from.</summary>
    public string? FailedAt { get; init; }

    public bool Succeeded => FailedAt is null;

    public ExitCode ExitCode => Failure is null ? ExitCode.Done : QuadratException.ExitCodeOf(Failure);

    public static JobOutcome Cached(Job job, Entry entry) =>
        new(job, JobStatus.Cached, entry.Skipped ? SkippedReason : "up to date", entry);

    /// <summary>The outcome of a stage with its pieces' counted in.</summary>
    public JobOutcome Including(IReadOnlyList<JobOutcome> pieces)
    {
        var seconds = Seconds + pieces.Sum(piece => piece.Seconds);
        if (pieces.FirstOrDefault(piece => piece.Status == JobStatus.Failed) is { } failed)
        {
            return failed with { Job = Job, Seconds = seconds };
        }

        var ran = pieces.Where(piece => piece.Status == JobStatus.Ran).ToList();
        if (ran.Count == 0 || Status is JobStatus.Failed or JobStatus.Blocked)
        {
            return this with { Seconds = seconds };
        }

        var reasons = ran.Select(piece => $"{piece.Job.Piece} ({piece.Reason})");
        var reason =
            ran.Count == pieces.Count ? ran[0].Reason : $"{ran.Count} of {pieces.Count} pieces: {Wording.FirstFew(reasons)}";
        return this with { Status = JobStatus.Ran, Reason = reason, Seconds = seconds };
    }
}
