using Quadrat.Core.Problems;
using Quadrat.Workflow;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Archives;

/// <summary>Builds a pipeline under other seeds, in a store of its own that is then thrown away.</summary>
internal sealed class OtherSeeds(OpenWorkspace open, Pipeline pipeline, CancellationToken cancellation)
{
    /// <summary>The results of the named stages under the pipeline's seed plus an offset.</summary>
    public Dictionary<string, (double Value, double Sd)> Results(IReadOnlySet<string> stages, int offset)
    {
        using var scratch = new ScratchFolder(open.Workspace.DerivedFolder);
        var store = new Store(new Workspace(open.Workspace.Root) { DerivedFolder = scratch.Path });
        var seed = unchecked(pipeline.File.Seed + offset);
        var reseeded = Pipeline.Load(
            open.Workspace,
            pipeline.Name,
            StageKinds.For(open.AllowsScripts),
            pipeline.File.Profile,
            seed
        );
        using var executor = new LocalExecutor(Environment.ProcessorCount, open.Files);
        var targets = reseeded.Stages.Where(stage => stages.Contains(stage.Stage));
        var outcomes = new Scheduler(store, open.Files, executor).RunAsync(targets, cancellation).GetAwaiter().GetResult();
        if (outcomes.FirstOrDefault(outcome => outcome.Failure is not null) is { } failed)
        {
            throw new QuadratException(
                $"Monte Carlo error could not be measured: with seed {seed}, {failed.Job.Name} failed. {failed.Reason}"
            );
        }

        return StoredResults.Read(store, outcomes.Select(outcome => outcome.Entry!));
    }
}
