using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Core.Problems;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Commands;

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
        if (!call.Get(_dryRun))
        {
            garbage.Delete();
        }

        call.Terminal.Answer(
            () =>
                new JsonObject
                {
                    ["files"] = garbage.Files.Count,
                    ["bytes"] = garbage.Bytes,
                    ["deleted"] = !call.Get(_dryRun),
                },
            () =>
                call.Terminal.Say(
                    $"{(call.Get(_dryRun) ? "Would free" : "Freed")} {garbage.Bytes / 1e6:0.0} MB in {garbage.Files.Count} files."
                )
        );
        return ExitCode.Done;
    }
}
