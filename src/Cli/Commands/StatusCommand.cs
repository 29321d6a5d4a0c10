using System.CommandLine;
using Quadrat.Cli.Output;
using Quadrat.Cli.Runs;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Commands;

internal sealed class StatusCommand : QuadratCommand
{
    private readonly Argument<string[]> _names;
    private readonly Option<string> _profile;

    public StatusCommand()
        : base("status", "Say what a run would do, and why", "quadrat status my-pipeline --profile paper")
    {
        _names = AddNames("PIPELINE or STAGE", "What to ask about [default: everything]");
        _profile = AddProfile();
    }

    public override ExitCode Execute(Invocation call)
    {
        var (open, terminal) = (call.Open(), call.Terminal);
        var selection = Selection.Of(open, call.Get(_names), call.Get(_profile));
        var needed = selection.Stages.SelectMany(stage => stage.Upstream().Append(stage)).ToHashSet();
        var stages = selection
            .Pipelines.SelectMany(pipeline => pipeline.Stages)
            .Where(needed.Contains)
            .Select(new StatusCheck(open.Store, open.Files).For)
            .ToList();
        terminal.Answer(
            () =>
                new System.Text.Json.Nodes.JsonObject
                {
                    ["stages"] = stages
                        .Aggregate(new TableBuilder("name", "status", "reason"), (table, stage) =>
                            table.Add(stage.Job.Name, stage.Freshness.Word(), stage.Reason)
                        )
                        .Build()
                        .ToJson(),
                },
            () =>
                stages
                    .GroupBy(stage => stage.Job.Pipeline)
                    .ToList()
                    .ForEach(pipeline => Show(terminal, pipeline.Key, [.. pipeline]))
        );
        return ExitCode.Done;
    }

    private static void Show(Terminal terminal, string pipeline, List<JobState> stages)
    {
        foreach (var stage in stages.Where(stage => stage.Freshness != Freshness.Cached))
        {
            terminal.Say($"{stage.Freshness.Word(),-8}{stage.Job.Name}: {stage.Reason}");
        }

        var counts = stages.ToLookup(stage => stage.Freshness);
        terminal.Say(
            counts[Freshness.Cached].Count() == stages.Count
                ? $"{pipeline}: up to date."
                : $"{pipeline}: {counts[Freshness.Stale].Count()} will run, {counts[Freshness.Waiting].Count()} will if their inputs change, "
                    + $"{counts[Freshness.Cached].Count()} up to date."
        );
    }
}
