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

    public string Counts =>
        string.Join(
            ", ",
            Outcomes
                .CountBy(outcome => outcome.Status)
                .OrderBy(count => count.Key)
                .Select(count => $"{count.Value} {count.Key.Word()}")
        );

    /// <summary>The pipeline's outputs, if the run brought it all the way to a report.</summary>
    public Snapshot? SnapshotOf(Pipeline pipeline)
    {
        var own = Outcomes.Where(outcome => outcome.Job.Pipeline == pipeline.Name).ToList();
        return own.Find(outcome => outcome is { Job.IsReport: true, Succeeded: true })?.Entry is { } report
            ? new Snapshot(
                pipeline.Name,
                own.Where(stage => !stage.Job.IsReport).ToDictionary(stage => stage.Job.Stage, stage => stage.Entry!),
                report
            )
            : null;
    }

    public JsonObject ToJson() =>
        new()
        {
            ["stages"] = new JsonArray([
                .. Outcomes.Select(outcome =>
                    new JsonObject
                    {
                        ["name"] = outcome.Job.StageName,
                        ["status"] = outcome.Status.Word(),
                        ["seconds"] = Math.Round(outcome.Seconds, 3),
                        ["reason"] = outcome.Reason,
                    }.WithMistakesOf(outcome.Failure)
                ),
            ]),
            ["not_replaced"] = new JsonArray([.. HeldFiles.Select(file => (JsonNode)file)]),
        };

    private bool Has(ExitCode code) => Outcomes.Any(outcome => outcome.ExitCode == code);
}
