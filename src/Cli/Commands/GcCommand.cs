using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Core.Problems;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat gc</c> frees the store of what nothing needs.</summary>
internal sealed class GcCommand : QuadratCommand
{
    private readonly Option<int> _keep;
    private readonly Option<bool> _dryRun;

    public GcCommand()
        : base("gc", "Free the stored outputs that neither the current stages nor the kept runs need", "quadrat gc --keep 2")
    {
        _keep = AddCount("--keep", "How many different finished states of each pipeline to keep", 5);
        _dryRun = AddOption<bool>("--dry-run", "Only say how much would be freed");
    }

    public override ExitCode Execute(Invocation call)
    {
        var open = call.Open();
        using var exclusive = WorkspaceLock.Acquire(open.Workspace);

        // Every profile counts, so that the finished pieces of an interrupted long run survive.
        var jobs =
            from name in open.PipelineNames([])
            from profile in PipelineFile.Read(open.Workspace, name).Profiles
            from stage in open.Plan([name], profile)[0].Stages
            from job in stage.WithPieces
            select job.Name;
        var garbage = GarbageCollection.Plan(open.Store, open.Log, jobs.ToHashSet(), call.Get(_keep));
        var deletes = !call.Get(_dryRun);
        if (deletes)
        {
            garbage.Delete();
        }

        var json = new JsonObject
        {
            ["files"] = garbage.Files.Count,
            ["bytes"] = garbage.Bytes,
            ["deleted"] = deletes,
        };
        var amount = $"{garbage.Bytes / 1e6:0.0} MB in {garbage.Files.Count} files";
        call.Terminal.Answer(() => json, () => call.Terminal.Say(deletes ? $"Freed {amount}." : $"Would free {amount}."));
        return ExitCode.Done;
    }
}
