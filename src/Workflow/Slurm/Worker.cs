using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Slurm;

/// <summary>Runs one ordered job on a cluster node. It writes to the store and its own folder, never the database.</summary>
public static class Worker
{
    private static readonly TimeSpan AbandonmentCheckInterval = TimeSpan.FromSeconds(2);

    public static WorkReceipt Run(
        Workspace workspace,
        JobFolder folder,
        IReadOnlyList<IStageKind> kinds,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var watch = StopIfAbandonedAsync(folder, stop);
        try
        {
            return Answer(workspace, folder, kinds, stop.Token);
        }
        finally
        {
            stop.Cancel();
            watch.Wait(CancellationToken.None);
        }
    }

    private static async Task StopIfAbandonedAsync(JobFolder folder, CancellationTokenSource stop)
    {
        while (!stop.IsCancellationRequested && !folder.IsAbandoned)
        {
            await Task.Delay(AbandonmentCheckInterval, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await stop.CancelAsync();
    }

    private static WorkReceipt Answer(
        Workspace workspace,
        JobFolder folder,
        IReadOnlyList<IStageKind> kinds,
        CancellationToken cancellation
    )
    {
        WorkReceipt receipt;
        try
        {
            var order = AwaitOrder(workspace, folder, cancellation);
            var (entry, seconds) = Execute(workspace, order, kinds, cancellation);
            receipt = new WorkReceipt(entry, seconds, "", ExitCode.Done);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            receipt = new WorkReceipt(
                null,
                0,
                FailureText.Summary(failure),
                QuadratException.ExitCodeOf(failure),
                (failure as BadDataException)?.Findings,
                (failure as DamagedStoreException)?.Hash
            );
        }

        folder.Receipt = receipt;
        return receipt;
    }

    /// <summary>The order and the input tables were written on other machines, and may be slow to show on this one.</summary>
    private static WorkOrder AwaitOrder(Workspace workspace, JobFolder folder, CancellationToken cancellation)
    {
        var store = new Store(workspace);
        var files = new SharedFiles(store, SlurmSettings.Read(workspace).FileWait);
        files.WaitAsync(folder, HaveArrived, cancellation).GetAwaiter().GetResult();
        return folder.Order ?? throw new QuadratException($"{folder.Path} holds no order.");

        bool HaveArrived() => folder.Order is { } order && order.Inputs.Values.All(store.Holds);
    }

    private static Execution Execute(
        Workspace workspace,
        WorkOrder order,
        IReadOnlyList<IStageKind> kinds,
        CancellationToken cancellation
    )
    {
        var files = new FileChecksums();
        var pipeline = Pipeline.Load(workspace, order.Pipeline, kinds, order.Profile);
        var jobs = pipeline.Stages.SelectMany(stage => stage.WithPieces);
        var job = jobs.FirstOrDefault(planned => planned.Name == order.Job) ?? throw Changed("its stage is gone");
        if (!job.Needs.All(need => order.Inputs.ContainsKey(need.Name)))
        {
            throw Changed("it has new inputs");
        }

        var inputs = new JobInputs(job, order.Inputs, new Store(workspace));
        var key = CacheKey.Exact(inputs, files);
        if (key.Hash != new CacheKey(order.Job, order.Facts).Hash)
        {
            throw Changed(Staleness.Reason(job, new Entry(order.Facts, []), key.Facts));
        }

        var processors = int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out var granted) ? granted : 1;
        using var executor = new LocalExecutor(processors, files);
        return executor.RunAsync(inputs, key, _ => { }, cancellation).GetAwaiter().GetResult();
    }

    private static QuadratException Changed(string how) =>
        new($"The workspace changed after the job was submitted ({how}). Run again.");
}
