using System.Diagnostics;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Slurm;

/// <summary>Submits each stage and piece as a Slurm job over a folder that all nodes share.</summary>
public sealed class SlurmExecutor : IExecutor, IDisposable
{
    public const string SettingsFile = "quadrat.toml";

    private const int LogLinesShown = 15;

    private readonly Workspace _workspace;
    private readonly string _profile;
    private readonly IReadOnlyList<string> _program;
    private readonly IExecutor _local;
    private readonly SlurmResources _resources;
    private readonly SemaphoreSlim _places;
    private readonly SlurmQueue _queue = new();

    /// <param name="program">The words that start Quadrat on a node.</param>
    /// <param name="local">Takes the reports, which read the run history, and what is too slight to queue: prechecks and skipped stages.</param>
    public SlurmExecutor(Workspace workspace, string profile, IReadOnlyList<string> program, IExecutor local)
    {
        (_workspace, _profile, _program, _local) = (workspace, profile, program, local);
        var (path, mistakes) = (Path.Combine(workspace.Root, SettingsFile), new Mistakes(SettingsFile));
        var settings = new Settings(
            File.Exists(path) ? TomlFile.Read(path, SettingsFile) : Setting.EmptySection(1),
            "",
            mistakes
        );
        _resources = SlurmResources.Read(settings.Section("slurm"));
        _places = new SemaphoreSlim(settings.Section("slurm").Integer("max_jobs", 100, min: 1));
        settings.RejectUnknownKeys();
        mistakes.ThrowIfAny();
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
        try
        {
            var folder = new JobFolder(Path.Combine(JobFolder.Parent(_workspace), key.Hash[..24]));
            var name = $"quadrat-{inputs.Job.Pipeline}-{inputs.Job.Stage}";
            var id = StillQueued(folder, name) ?? Submit(folder, name, inputs, key);
            onProgress(0);
            return Collect(folder, id, await WaitAsync(id, name, cancellation));
        }
        finally
        {
            _places.Release();
        }
    }

    public void Dispose() => _places.Dispose();

    /// <summary>The job that a killed coordinator left at work on this same key, if there is one.</summary>
    private string? StillQueued(JobFolder folder, string name) =>
        folder.SlurmId is { } id && !SlurmQueue.HasEnded(_queue.StateOf(id, name, since: 0)) ? id : null;

    private string Submit(JobFolder folder, string name, JobInputs inputs, CacheKey key)
    {
        var job = inputs.Job;
        folder.Delete();
        folder.Order = new WorkOrder(job.Pipeline, job.Name, _profile, key.Facts, inputs.Entries);
        File.WriteAllText(folder.Script, JobScript.For([.. _program, "worker", "-C", _workspace.Root, folder.Path]));
        return folder.SlurmId = SlurmCommands.Submit(folder, name, job.Resources?.Or(_resources) ?? _resources);
    }

    private async Task<string?> WaitAsync(string id, string name, CancellationToken cancellation)
    {
        var submitted = Stopwatch.GetTimestamp();
        try
        {
            string? state;
            do
            {
                await Task.Delay(_queue.Interval, cancellation);
                state = _queue.StateOf(id, name, submitted);
            } while (!SlurmQueue.HasEnded(state));

            return state;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            SlurmCommands.Cancel(id);
            throw new OperationCanceledException(cancellation);
        }
    }

    private Execution Collect(JobFolder folder, string id, string? state)
    {
        var receipt = folder.Receipt;
        if (receipt?.Entry is { } entry)
        {
            folder.Delete();
            return new Execution(entry, receipt.Seconds);
        }

        var log = $"Its log is {_workspace.Relative(folder.Log)}";
        var lastLines = File.Exists(folder.Log) ? File.ReadLines(folder.Log).TakeLast(LogLinesShown) : [];
        throw receipt switch
        {
            { Findings: { } findings } => new BadDataException(findings),
            { DamagedTable: { } hash } => new DamagedStoreException(hash),
            not null => new QuadratException($"{receipt.Failure}\nSlurm job {id} failed. {log}.", receipt.ExitCode),
            null => new QuadratException(string.Join("\n  ", [$"Slurm job {id} {Describe(state)} {log}:", .. lastLines])),
        };
    }

    private static string Describe(string? state) =>
        state switch
        {
            "TIMEOUT" => "timed out. Raise \"time\" in the slurm settings.",
            "OUT_OF_MEMORY" => "ran out of memory. Raise \"memory\" in the slurm settings.",
            "CANCELLED" => "was cancelled.",
            null or "COMPLETED" => "ended without a result. Every node must see the workspace and Quadrat at the same paths.",
            _ => $"failed ({state}).",
        };
}
