using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Workflow.Pipelines;

namespace Quadrat.Workflow.Planning;

/// <summary>A pipeline file with its stages planned.</summary>
/// <param name="Stages">In the file's order.</param>
public sealed record Pipeline(PipelineFile File, IReadOnlyList<Job> Stages)
{
    public string Name => File.Name;

    /// <param name="seed">Stands in for the file's own.</param>
    /// <exception cref="PipelineException">Lists every mistake in the file.</exception>
    public static Pipeline Load(
        Workspace workspace,
        string name,
        IReadOnlyList<IStageKind> kinds,
        string profile,
        int? seed = null
    )
    {
        var file = PipelineFile.Read(workspace, name, profile);
        file.Seed = seed ?? file.Seed;
        return new PipelinePlanner(workspace, file, kinds).Plan();
    }
}
