using System.Diagnostics;
using Quadrat.Core.Problems;

namespace Quadrat.Workflow.Slurm;

/// <summary>
/// Answers every waiting job from one recent call of <c>squeue</c>, to spare the controller, and rides out its silences.
/// </summary>
internal sealed class SlurmQueue(TimeSpan controllerWait)
{
    /// <summary>The state of every job while the controller does not answer.</summary>
    public const string Unknown = "UNKNOWN";

    private static readonly string[] EndStates =
    [
        "COMPLETED",
        "FAILED",
        "CANCELLED",
        "TIMEOUT",
        "OUT_OF_MEMORY",
        "NODE_FAIL",
        "BOOT_FAIL",
        "DEADLINE",
        "PREEMPTED",
    ];

    private readonly Lock _asking = new();
    private readonly long _opened = Stopwatch.GetTimestamp();
    private readonly Dictionary<string, Listing> _listings = [];

    /// <summary>Short at first, for quick stages; up to half a minute as the run grows long.</summary>
    public TimeSpan Interval => TimeSpan.FromSeconds(Math.Clamp(Stopwatch.GetElapsedTime(_opened).TotalSeconds / 60, 0.5, 30));

    /// <summary>The job's state as seen after the given timestamp; null if Slurm has no job of that number and name.</summary>
    /// <exception cref="QuadratException">The controller has been silent for too long.</exception>
    public string? StateOf(SlurmJobId id, string name, long since)
    {
        var jobs = Jobs(id.Cluster, since);
        return jobs is null ? Unknown : jobs.Find(job => job.Number == id.Number && job.Name == name)?.State;
    }

    /// <summary>Whether this user has a job whose end would make room for another.</summary>
    public bool HasUnfinishedJobs(string? cluster) => Jobs(cluster, since: 0)?.Exists(job => !HasEnded(job.State)) ?? true;

    public QuadratException GaveUp(SlurmRefusal refusal) =>
        new(
            $"Slurm took no request for {controllerWait.TotalSeconds:0} seconds. It said: {refusal.Words}\n"
                + $"Run again later, or raise \"controller_wait\" in {SlurmSettings.FileName}."
        );

    public static bool HasEnded(string? state) => state is null || EndStates.Contains(state);

    private List<QueuedJob>? Jobs(string? cluster, long since)
    {
        lock (_asking)
        {
            var listing = _listings.GetValueOrDefault(cluster ?? "");
            if (listing is null || listing.Asked <= since || Stopwatch.GetElapsedTime(listing.Asked) > Interval)
            {
                listing = Ask(cluster, listing);
                _listings[cluster ?? ""] = listing;
            }

            if (listing.Refusal is { } refusal && Stopwatch.GetElapsedTime(listing.SilentSince) > controllerWait)
            {
                throw GaveUp(refusal);
            }

            return listing.Jobs;
        }
    }

    private static Listing Ask(string? cluster, Listing? earlier)
    {
        var asked = Stopwatch.GetTimestamp();
        try
        {
            return new Listing(asked, SlurmCommands.Queue(cluster));
        }
        catch (SlurmRefusal refusal)
        {
            var silentSince = earlier is { Refusal: not null } ? earlier.SilentSince : asked;
            return new Listing(asked, null, refusal, silentSince);
        }
    }

    /// <summary>One answer of <c>squeue</c>: the jobs, or else its refusal. The times are timestamps.</summary>
    private sealed record Listing(long Asked, List<QueuedJob>? Jobs, SlurmRefusal? Refusal = null, long SilentSince = 0);
}
