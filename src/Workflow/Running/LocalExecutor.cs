using System.Collections.Concurrent;
using System.Diagnostics;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Sqlite;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>
/// Runs jobs in this process. A processor that no job waits for is lent to the chains or replicates of another.
/// </summary>
public sealed class LocalExecutor(int processors, FileChecksums files) : IExecutor, IDisposable
{
    private const int RowsWorthTrimming = 1_000_000;

    private readonly SemaphoreSlim _idle = new(processors);
    private readonly ConcurrentDictionary<Job, Exception> _failedStages = [];

    public async Task<Execution> RunAsync(
        JobInputs inputs,
        CacheKey key,
        Action<double> onProgress,
        CancellationToken cancellation
    )
    {
        await _idle.WaitAsync(cancellation);
        try
        {
            // Once one piece of a simulation has failed, the rest would spend their time on the same failure.
            if (inputs.Job.Owner is { } owner && _failedStages.TryGetValue(owner, out var earlier))
            {
                throw earlier;
            }

            if (inputs.Store.LatestLarge.ReleaseUnlessIn(inputs.Entries.Values))
            {
                Heap.Trim();
            }

            var working = new JobInputs(inputs.Job, inputs.Entries, inputs.Store)
            {
                Work = new Work(_idle, onProgress, cancellation),
            };
            var execution = await Task.Factory.StartNew(
                () => Run(working, key),
                cancellation,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            if (execution.Entry.Tables.Sum(table => (long)table.Rows) > RowsWorthTrimming)
            {
                Heap.Trim();
            }

            return execution;
        }
        catch (Exception failure) when (inputs.Job is { Owner: { } stage, PreparesData: false })
        {
            _failedStages.TryAdd(stage, failure);
            throw;
        }
        finally
        {
            _idle.Release();
        }
    }

    public void Dispose() => _idle.Dispose();

    /// <summary>Refused here, a table fails its own stage; later it would keep every pipeline out of the database.</summary>
    private static void RequireFitForDatabase(Job job, StageOutput output)
    {
        var published = output.Tables.Where(table => table.InDatabase && job.Piece is null);
        if (published.Select(table => SqlNames.ProblemWith(table.Table)).OfType<string>().FirstOrDefault() is { } problem)
        {
            throw new PipelineException(job.Mistake(problem));
        }
    }

    private Execution Run(JobInputs inputs, CacheKey key)
    {
        var started = Stopwatch.GetTimestamp();
        inputs.Work.Progress(0);
        StageOutput output;
        try
        {
            output = inputs.IsSkipped ? new StageOutput() : inputs.Job.Action(inputs);
        }
        finally
        {
            // A file that was half copied explains a failure better than whatever the stage made of it.
            files.EnsureUnchanged(inputs.Job.Files);
        }

        RequireFitForDatabase(inputs.Job, output);
        var entry = new Entry(key.Facts, [.. output.Tables.Select(inputs.Store.Write)], inputs.IsSkipped);

        // A stage that failed a data check is not cached, so that every run reports the failure.
        var failedCheck = inputs.Job.Piece is null && output.Findings.Any(finding => finding.Severity == Severity.Error);
        if (!failedCheck)
        {
            inputs.Store.Save(key.Hash, entry);
        }

        return new Execution(entry, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }
}
