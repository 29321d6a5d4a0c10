using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Output;
using Quadrat.Cli.Publishing;
using Quadrat.Cli.Reporting;
using Quadrat.Cli.Runs;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat status</c> says what a run would do, and writes nothing.</summary>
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
        var open = call.Open();
        var selection = Selection.Of(open, call.Get(_names), call.Get(_profile));
        TemplateCheck.RejectUnknownNames(selection.Stages);
        var needed = selection.Stages.SelectMany(stage => stage.Upstream().Append(stage)).ToHashSet();
        var check = new StatusCheck(open.Store, open.Files);
        var pipelines = new List<PipelineStatus>();
        foreach (var pipeline in selection.Pipelines)
        {
            var stages = pipeline.Stages.Where(needed.Contains).Select(check.For).ToList();
            var current = stages.Where(stage => stage.Entry is not null).Select(stage => (stage.Job, stage.Entry!)).ToList();
            pipelines.Add(new PipelineStatus(pipeline.Name, stages, [.. PublishedState.Faults(open, pipeline, current)]));
        }

        foreach (var orphan in new ReportPublisher(open).UnmarkedOrphans)
        {
            pipelines.Add(new PipelineStatus(orphan, [], [$"reports/{orphan} is the report of a pipeline that was removed"]));
        }

        call.Terminal.Answer(() => ToJson(pipelines), () => pipelines.ForEach(pipeline => Show(call.Terminal, pipeline)));
        return ExitCode.Done;
    }

    private static JsonObject ToJson(List<PipelineStatus> pipelines)
    {
        var stages = new TableBuilder("name", "status", "reason");
        var published = new TableBuilder("pipeline", "reason");
        foreach (var pipeline in pipelines)
        {
            foreach (var stage in pipeline.Stages)
            {
                // The report stage stands for all that is published, so a script that reads only the stages is not misled.
                var isUnpublished = stage is { Job.IsReport: true, Freshness: Freshness.Cached } && pipeline.Faults.Count > 0;
                var freshness = isUnpublished ? Freshness.Stale : stage.Freshness;
                stages.Add(stage.Job.Name, freshness.Word(), isUnpublished ? string.Join("; ", pipeline.Faults) : stage.Reason);
            }

            pipeline.Faults.ForEach(fault => published.Add(pipeline.Name, fault));
        }

        return new JsonObject { ["stages"] = stages.Build().ToJson(), ["to_publish"] = published.Build().ToJson() };
    }

    private static void Show(Terminal terminal, PipelineStatus pipeline)
    {
        foreach (var stage in pipeline.Stages.Where(stage => stage.Freshness != Freshness.Cached))
        {
            terminal.Say($"{stage.Freshness.Word().PadRight(RunDisplay.StatusWidth)}{stage.Job.Name}: {stage.Reason}");
        }

        pipeline.Faults.ForEach(fault =>
            terminal.Say($"{Freshness.Stale.Word().PadRight(RunDisplay.StatusWidth)}{pipeline.Name}: {fault}")
        );
        var stale = pipeline.Stages.Count(stage => stage.Freshness == Freshness.Stale);
        var waiting = pipeline.Stages.Count(stage => stage.Freshness == Freshness.Waiting);
        var cached = pipeline.Stages.Count - stale - waiting;
        var summary =
            stale + waiting > 0 ? $"{stale} will run, {waiting} will if their inputs change, {cached} up to date."
            : pipeline.Faults.Count > 0 ? "no stage needs to run, and \"quadrat run\" will put this right."
            : "up to date.";
        terminal.Say($"{pipeline.Name}: {summary}");
    }

    /// <summary>What a run would do for one pipeline.</summary>
    /// <param name="Faults">What is wrong with its published report and tables.</param>
    private sealed record PipelineStatus(string Name, List<JobState> Stages, List<string> Faults);
}
