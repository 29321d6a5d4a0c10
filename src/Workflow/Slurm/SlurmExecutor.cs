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
    /// <param name="local">
    /// Takes the reports, which read the run history, and what is too slight to queue: prechecks and skipped stages.
    /// </param>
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
        var queued = new ClusterJob(folder, $"quadrat-{inputs.Job.Pipeline}-{inputs.Job.Stage}", _queue);
        try
        {
            var id = await queued.FindStillQueuedAsync(cancellation);
            id ??= await SubmitAsync(queued, inputs, key, cancellation);
            onProgress(0);
            var state = await queued.WaitForEndAsync(id, ThrowIfFolderIsUnseen, cancellation);
            return await CollectAsync(new JobEnding(_workspace, folder, id, state), inputs.Store, cancellation);
        }
        catch (Exception)
        {
            queued.Abandon();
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

    private async Task<SlurmJobId> SubmitAsync(ClusterJob queued, JobInputs inputs, CacheKey key, CancellationToken cancellation)
    {
        ThrowIfFolderIsUnseen();
        var job = inputs.Job;
        var folder = queued.Folder;
        folder.Delete();
        folder.Order = new WorkOrder(job.Pipeline, job.Name, _profile, key.Facts, inputs.Entries);

        // A site may keep the login node's variables from its jobs.
        var variables = new Dictionary<string, string> { [Workspace.DerivedVariable] = _workspace.DerivedFolder };
        File.WriteAllText(folder.Script, JobScript.For([.. _program, "worker", "-C", _workspace.Root, folder.Path], variables));
        var resources = job.Resources?.Or(_settings.Resources) ?? _settings.Resources;
        var id = await _submitter.SubmitAsync(folder, queued.Name, resources, cancellation);
        folder.SlurmId = id;
        return id;
    }

    private async Task<Execution> CollectAsync(JobEnding ending, Store store, CancellationToken cancellation)
    {
        var folder = ending.Folder;
        var files = new SharedFiles(store, ending.WasStopped ? TimeSpan.Zero : _settings.FileWait);
        await files.WaitAsync(folder, HaveArrived, cancellation);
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

        bool HaveArrived() => folder.Receipt is { } answer && (answer.Entry is null || store.Holds(answer.Entry));
    }

    private void ThrowIfFolderIsUnseen()
    {
        if (_unseenFolder is { } refusal)
        {
            throw refusal;
        }
    }
}
