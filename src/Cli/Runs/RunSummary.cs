using System.Text.Json.Nodes;
using Quadrat.Cli.Output;
using Quadrat.Core.Problems;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Runs;

/// <summary>How each stage of a run ended.</summary>
internal sealed record RunSummary(IReadOnlyList<JobOutcome> Outcomes, double Seconds)
{
    /// <summary>What was wrong with the published files of pipelines in which no stage had to run.</summary>
    public IReadOnlyList<string> Republished { get; init; } = [];

    /// <summary>Files that stay out of date because another program has them open.</summary>
    public IReadOnlyList<string> HeldFiles { get; init; } = [];

    /// <summary>The failure that must be mended first: the pipeline file, then the data, then any other.</summary>
    public ExitCode ExitCode =>
        Has(ExitCode.Usage) ? ExitCode.Usage
        : Has(ExitCode.BadData) ? ExitCode.BadData
        : Has(ExitCode.Failed) || HeldFiles.Count > 0 ? ExitCode.Failed
        : ExitCode.Done;

    /// <summary>Such as "2 ran, 5 cached".</summary>
    public string Counts
    {
        get
        {
            var byStatus = Outcomes.GroupBy(outcome => outcome.Status).OrderBy(alike => alike.Key);
            return string.Join(", ", byStatus.Select(alike => $"{alike.Count()} {alike.Key.Word()}"));
        }
    }

    /// <summary>The pipeline's outputs, if the run brought it all the way to a report.</summary>
    public Snapshot? SnapshotOf(Pipeline pipeline)
    {
        var own = Outcomes.Where(outcome => outcome.Job.Pipeline == pipeline.Name).ToList();
        var report = own.Find(outcome => outcome.Job.IsReport && outcome.Succeeded)?.Entry;
        if (report is null)
        {
            return null;
        }

        var stages = own.Where(stage => !stage.Job.IsReport).ToDictionary(stage => stage.Job.Stage, stage => stage.Entry!);
        return new Snapshot(pipeline.Name, stages, report);
    }

    public JsonObject ToJson() =>
        new()
        {
            ["stages"] = new JsonArray([.. Outcomes.Select(StageToJson)]),
            ["not_replaced"] = new JsonArray([.. HeldFiles.Select(file => (JsonNode)file)]),
        };

    private static JsonObject StageToJson(JobOutcome outcome)
    {
        var stage = new JsonObject
        {
            ["name"] = outcome.Job.StageName,
            ["status"] = outcome.Status.Word(),
            ["seconds"] = Math.Round(outcome.Seconds, 3),
            ["reason"] = outcome.Reason,
        };
        return stage.WithMistakesOf(outcome.Failure);
    }

    private bool Has(ExitCode code) => Outcomes.Any(outcome => outcome.ExitCode == code);
}
