using System.Diagnostics;

namespace Quadrat.Workflow.Slurm;

/// <summary>Follows one job in Slurm's queue, and stops it when nothing waits for it any more.</summary>
/// <param name="name">The job's name in the queue.</param>
internal sealed class ClusterJob(JobFolder folder, string name, SlurmQueue queue)
{
    public JobFolder Folder => folder;

    public string Name => name;

    /// <summary>The job that a killed coordinator left at work in this same folder, if there is one.</summary>
    public async Task<SlurmJobId?> FindStillQueuedAsync(CancellationToken cancellation)
    {
        if (folder.SlurmId is not { } id)
        {
            return null;
        }

        var state = queue.StateOf(id, name, since: 0);
        while (state == SlurmQueue.Unknown)
        {
            await Task.Delay(queue.Interval, cancellation);
            state = queue.StateOf(id, name, since: 0);
        }

        if (SlurmQueue.HasEnded(state))
        {
            return null;
        }

        if (folder.IsAbandoned)
        {
            // Its worker may be stopping already, so it cannot be trusted to finish.
            TryCancel(id);
            return null;
        }

        return id;
    }

    /// <param name="beforeEachLook">May throw, to end the wait.</param>
    /// <returns>The job's last state.</returns>
    public async Task<string?> WaitForEndAsync(SlurmJobId id, Action beforeEachLook, CancellationToken cancellation)
    {
        var submitted = Stopwatch.GetTimestamp();
        while (true)
        {
            await Task.Delay(queue.Interval, cancellation);
            beforeEachLook();
            var state = queue.StateOf(id, name, submitted);
            var answeredDuringOutage = state == SlurmQueue.Unknown && folder.Receipt is not null;
            if (SlurmQueue.HasEnded(state) || answeredDuringOutage)
            {
                return state;
            }
        }
    }

    /// <summary>Stops a job that has not answered. Even one that has ended may come back, if its node failed.</summary>
    public void Abandon()
    {
        if (!Directory.Exists(folder.Path) || folder.Receipt is not null)
        {
            return;
        }

        if (folder.SlurmId is { } id)
        {
            TryCancel(id);
        }

        folder.MarkAbandoned();
    }

    private static void TryCancel(SlurmJobId id)
    {
        try
        {
            SlurmCommands.Cancel(id);
        }
        catch (SlurmRefusal)
        {
            // The job has ended, or the controller is down; in that case the mark in its folder stops the worker.
        }
    }
}
