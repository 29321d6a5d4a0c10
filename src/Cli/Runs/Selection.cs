using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;

namespace Quadrat.Cli.Runs;

/// <summary>The stages that names on the command line stand for: <c>pipeline</c>, <c>pipeline/stage</c> or a bare stage.</summary>
internal sealed record Selection(IReadOnlyList<Pipeline> Pipelines, IReadOnlyList<Job> Stages)
{
    public static Selection Of(OpenWorkspace open, IReadOnlyList<string> names, string profile)
    {
        var pipelines = open.Plan(PipelinesNamed(open, names), profile);
        var all = pipelines.SelectMany(pipeline => pipeline.Stages).ToList();
        var stages = names.Count == 0 ? all : [.. names.SelectMany(name => Match(name.TrimEnd('/'), all)).Distinct()];
        return new Selection([.. pipelines.Where(pipeline => stages.Any(stage => stage.Pipeline == pipeline.Name))], stages);
    }

    /// <summary>Only the named pipelines need reading, unless a bare name might be a stage of any.</summary>
    public static IReadOnlyList<string> PipelinesNamed(OpenWorkspace open, IReadOnlyList<string> names) =>
        names.All(name => name.Contains('/') || open.Workspace.PipelineNames.Contains(name))
            ? [.. names.Select(name => name.Split('/')[0])]
            : [];

    private static List<Job> Match(string name, List<Job> all)
    {
        if (all.FindAll(stage => stage.Pipeline == name || stage.Name == name) is [_, ..] exact)
        {
            return exact;
        }

        return all.FindAll(stage => stage.Stage == name) switch
        {
            [var only] => [only],
            [] => throw new PipelineException(
                $"There is no pipeline or stage \"{name}\". "
                    + Spelling.Suggest(
                        name,
                        name.Contains('/')
                            ? all.Select(stage => stage.Name)
                            : all.Select(s => s.Pipeline).Concat(all.Select(s => s.Stage))
                    )
            ),
            var several => throw new PipelineException(
                $"Several pipelines have a stage \"{name}\". Name one: {string.Join(", ", several.Select(stage => stage.Name))}."
            ),
        };
    }
}
