using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;

namespace Quadrat.Cli.Runs;

/// <summary>The stages that the command line names, by <c>pipeline</c>, <c>pipeline/stage</c> or a bare stage.</summary>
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
        var exact = all.FindAll(stage => stage.Pipeline == name || stage.Name == name);
        if (exact.Count > 0)
        {
            return exact;
        }

        var byBareName = all.FindAll(stage => stage.Stage == name);
        if (byBareName.Count > 1)
        {
            var fullNames = string.Join(", ", byBareName.Select(stage => stage.Name));
            throw new PipelineException($"Several pipelines have a stage \"{name}\". Name one: {fullNames}.");
        }

        if (byBareName.Count == 0)
        {
            var bareNames = all.Select(stage => stage.Pipeline).Concat(all.Select(stage => stage.Stage));
            var known = name.Contains('/') ? all.Select(stage => stage.Name) : bareNames;
            throw new PipelineException($"There is no pipeline or stage \"{name}\". {Spelling.Suggest(name, known)}");
        }

        return byBareName;
    }
}
