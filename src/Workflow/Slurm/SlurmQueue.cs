using System.Diagnostics;

namespace Quadrat.Workflow.Slurm;

/// <summary>Answers every waiting job from one recent call of <c>squeue</c>, to spare the controller.</summary>
internal sealed class SlurmQueue
{
    private readonly Lock _asking = new();
    private readonly long _opened = Stopwatch.GetTimestamp();
    private Dictionary<string, (string State, string Name)> _jobs = [];
    private long _asked;

    /// <summary>Short at first, for quick stages; up to half a minute as the run grows long.</summary>
    public TimeSpan Interval => TimeSpan.FromSeconds(Math.Clamp(Stopwatch.GetElapsedTime(_opened).TotalSeconds / 60, 0.5, 30));

    /// <summary>The job's state as seen after the given timestamp, or null if Slurm does not know it by that number and name.</summary>
    public string? StateOf(string id, string name, long since)
    {
        lock (_asking)
        {
            if (_asked <= since || Stopwatch.GetElapsedTime(_asked) > Interval)
            {
                _asked = Stopwatch.GetTimestamp();
                _jobs = SlurmCommands.Queue();
            }

            return _jobs.TryGetValue(id, out var job) && job.Name == name ? job.State : null;
        }
    }

    public static bool HasEnded(string? state) =>
        state
            is null
                or "COMPLETED"
                or "FAILED"
                or "CANCELLED"
                or "TIMEOUT"
                or "OUT_OF_MEMORY"
                or "NODE_FAIL"
                or "BOOT_FAIL"
                or "DEADLINE"
                or "PREEMPTED";
}
