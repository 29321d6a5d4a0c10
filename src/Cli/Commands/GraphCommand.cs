using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat graph</c> prints which stage reads which.</summary>
internal sealed class GraphCommand : QuadratCommand
{
    private readonly Argument<string[]> _pipelines;

    public GraphCommand()
        : base("graph", "Print the stage graph as a Mermaid flowchart", "quadrat graph my-pipeline > stages.mmd")
    {
        _pipelines = AddPipelines();
    }

    public override ExitCode Execute(Invocation call)
    {
        var pipelines = call.Open().Plan(call.Get(_pipelines));
        var stages = pipelines.SelectMany(pipeline => pipeline.Stages).ToList();
        call.Terminal.Answer(
            () => new JsonObject { ["stages"] = new JsonArray([.. stages.Select(ToJson)]), ["mermaid"] = Mermaid(stages) },
            () => call.Terminal.Say(Mermaid(stages))
        );
        return ExitCode.Done;
    }

    private static IEnumerable<Job> Sources(Job stage) =>
        stage.Needs.SelectMany(need => need.Piece is null ? [need] : need.Needs).Distinct();

    private static JsonObject ToJson(Job stage) =>
        new()
        {
            ["name"] = stage.Name,
            ["kind"] = stage.Kind,
            ["pieces"] = stage.Pieces.Count(),
            ["needs"] = new JsonArray([.. Sources(stage).Select(source => (JsonNode)source.Name)]),
        };

    private static string Mermaid(List<Job> stages)
    {
        var chart = new StringBuilder("flowchart LR");
        var readByAnother = stages.Where(stage => !stage.IsReport).SelectMany(Sources).ToHashSet();
        foreach (var pipeline in stages.GroupBy(stage => stage.Pipeline))
        {
            chart.Append($"\n  subgraph p{stages.IndexOf(pipeline.First())} [\"{pipeline.Key}\"]");
            foreach (var stage in pipeline)
            {
                var label = stage.IsReport ? stage.Stage : $"{stage.Stage} ({stage.Kind})";
                chart.Append($"\n    s{stages.IndexOf(stage)}[\"{label}\"]");

                // The report reads every stage; the last of each branch is enough to show it.
                foreach (var source in Sources(stage).Where(source => !stage.IsReport || !readByAnother.Contains(source)))
                {
                    chart.Append($"\n    s{stages.IndexOf(source)} --> s{stages.IndexOf(stage)}");
                }
            }

            chart.Append("\n  end");
        }

        return chart.ToString();
    }
}
