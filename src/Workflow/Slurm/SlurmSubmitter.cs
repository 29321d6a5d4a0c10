using System.Diagnostics;

namespace Quadrat.Workflow.Slurm;

/// <summary>Gets jobs into the queue one at a time, holding them back while it is full or its controller is down.</summary>
internal sealed class SlurmSubmitter(SlurmQueue queue, TimeSpan controllerWait) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Stopwatch _refusedFor = new();

    /// <summary>The cluster that took the last job, and so most likely the next.</summary>
    private string? _cluster = Environment.GetEnvironmentVariable("SBATCH_CLUSTERS");

    public async Task<SlurmJobId> SubmitAsync(
        JobFolder folder,
        string name,
        SlurmResources resources,
        CancellationToken cancellation
    )
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            var id = await KeepTryingAsync(folder, name, resources, cancellation);
            _cluster = id.Cluster;
            _refusedFor.Reset();
            return id;
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private async Task<SlurmJobId> KeepTryingAsync(
        JobFolder folder,
        string name,
        SlurmResources resources,
        CancellationToken cancellation
    )
    {
        var mayBeQueued = false;
        while (true)
        {
            try
            {
                // A controller that timed out may have taken the job all the same, and a second copy would be nobody's.
                var earlier = mayBeQueued ? SlurmCommands.FindWorkingIn(folder, _cluster) : null;
                return earlier ?? SlurmCommands.Submit(folder, name, resources);
            }
            catch (SlurmRefusal refusal) when (refusal.IsOutage || refusal.IsSubmitLimit)
            {
                mayBeQueued |= refusal.IsOutage;
                _refusedFor.Start();
                if (refusal.IsSubmitLimit && queue.HasUnfinishedJobs(_cluster))
                {
                    // Room will come when a job ends, however long that takes.
                    _refusedFor.Reset();
                }

                if (_refusedFor.Elapsed > controllerWait)
                {
                    throw queue.GaveUp(refusal);
                }
            }

            await Task.Delay(queue.Interval, cancellation);
        }
    }
}
