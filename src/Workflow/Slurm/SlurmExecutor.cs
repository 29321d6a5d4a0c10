using System.Diagnostics;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Slurm;

/// <summary>Submits each stage and piece as a Slurm job over a folder that all nodes share.</summary>
public sealed class SlurmExecutor : IExecutor, IDisposable
{
    private readonly Workspace _workspace;
    private readonly string _profile;
    private readonly IReadOnlyList<string> _program;
    private readonly IExecutor _local;
    private readonly SlurmSettings _settings;
    private readonly SemaphoreSlim _places;
    private readonly SlurmQueue _queue;
    private readonly SlurmSubmitter _submitter;

    /// <summary>Set once a job has shown that the nodes cannot see the derived folder, so that no more are sent.</summary>
    private volatile QuadratException? _unseenFolder;

    /// <param name="program">The words that start Quadrat on a node.</param>
    /// <param name="local">Takes the reports, which read the run history, and what is too slight to queue: prechecks and skipped stages.</param>
    public SlurmExecutor(Workspace workspace, string profile, IReadOnlyList<string> program, IExecutor local)
    {
        _workspace = workspace;
        _profile = profile;
        _program = program;
        _local = local;
        _settings = SlurmSettings.Read(workspace);
        NodeVisibility.Require(workspace);
        _places = new SemaphoreSlim(_settings.MaxJobs);
        _queue = new SlurmQueue(_settings.ControllerWait);
        _submitter = new SlurmSubmitter(_queue, _settings.ControllerWait);
    }

    public async Task<Execution> RunAsync(
        JobInputs inputs,
        CacheKey key,
        Action<double> onProgress,
        CancellationToken cancellation
    )
    {
        if (inputs.Job.IsReport || inputs.IsSkipped || inputs.Job.IsPrecheck)
        {
            return await _local.RunAsync(inputs, key, onProgress, cancellation);
        }

        await _places.WaitAsync(cancellation);
        var folder = new JobFolder(Path.Combine(JobFolder.Parent(_workspace), key.Hash[..24]));
        var name = $"quadrat-{inputs.Job.Pipeline}-{inputs.Job.Stage}";
        try
        {
            var id = await StillQueuedAsync(folder, name, cancellation)
                ?? await SubmitAsync(folder, name, inputs, key, cancellation);
            onProgress(0);
            var state = await WaitAsync(folder, id, name, cancellation);
            return await CollectAsync(new JobEnding(_workspace, folder, id, state), inputs.Store, cancellation);
        }
        catch (Exception)
        {
            Abandon(folder);
            throw;
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose()
    {
        _places.Dispose();
        _submitter.Dispose();
    }

    /// <summary>The job that a killed coordinator left at work on this same key, if there is one.</summary>
    private async Task<SlurmJobId?> StillQueuedAsync(JobFolder folder, string name, CancellationToken cancellation)
    {
        if (folder.SlurmId is not { } id)
        {
            return null;
        }

        var state = _queue.StateOf(id, name, since: 0);
        while (state == SlurmQueue.Unknown)
        {
            await Task.Delay(_queue.Interval, cancellation);
            state = _queue.StateOf(id, name, since: 0);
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

    private async Task<SlurmJobId> SubmitAsync(
        JobFolder folder,
        string name,
        JobInputs inputs,
        CacheKey key,
        CancellationToken cancellation
    )
    {
        ThrowIfFolderIsUnseen();
        var job = inputs.Job;
        folder.Delete();
        folder.Order = new WorkOrder(job.Pipeline, job.Name, _profile, key.Facts, inputs.Entries);

        // A site may keep the login node's variables from its jobs.
        var variables = new Dictionary<string, string> { [Workspace.DerivedVariable] = _workspace.DerivedFolder };
        File.WriteAllText(folder.Script, JobScript.For([.. _program, "worker", "-C", _workspace.Root, folder.Path], variables));
        var resources = job.Resources?.Or(_settings.Resources) ?? _settings.Resources;
        var id = await _submitter.SubmitAsync(folder, name, resources, cancellation);
        folder.SlurmId = id;
        return id;
    }

    /// <returns>The job's last state.</returns>
    private async Task<string?> WaitAsync(JobFolder folder, SlurmJobId id, string name, CancellationToken cancellation)
    {
        var submitted = Stopwatch.GetTimestamp();
        while (true)
        {
            await Task.Delay(_queue.Interval, cancellation);
            ThrowIfFolderIsUnseen();
            var state = _queue.StateOf(id, name, submitted);
            var answeredDuringOutage = state == SlurmQueue.Unknown && folder.Receipt is not null;
            if (SlurmQueue.HasEnded(state) || answeredDuringOutage)
            {
                return state;
            }
        }
    }

    private async Task<Execution> CollectAsync(JobEnding ending, Store store, CancellationToken cancellation)
    {
        var folder = ending.Folder;
        var files = new SharedFiles(store, ending.WasStopped ? TimeSpan.Zero : _settings.FileWait);
        await files.WaitAsync(
            folder,
            () => folder.Receipt is { } answer && (answer.Entry is null || store.Holds(answer.Entry)),
            cancellation
        );
        if (folder.Receipt is { Entry: { } entry } receipt && store.Holds(entry))
        {
            folder.Delete();
            return new Execution(entry, receipt.Seconds);
        }

        var failure = ending.Explain(_settings.FileWait);
        if (ending.LeftNoTrace)
        {
            _unseenFolder = failure;
        }

        throw failure;
    }

    private void ThrowIfFolderIsUnseen()
    {
        if (_unseenFolder is { } refusal)
        {
            throw refusal;
        }
    }

    /// <summary>Stops a job that nothing waits for any more. Even one that has ended may come back, if its node failed.</summary>
    private static void Abandon(JobFolder folder)
    {
        if (Directory.Exists(folder.Path) && folder.Receipt is null)
        {
            if (folder.SlurmId is { } id)
            {
                TryCancel(id);
            }

            folder.MarkAbandoned();
        }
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
