using Quadrat.Workflow;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Archives;

/// <summary>The files that a pipeline is rebuilt from: its own, and its raw data.</summary>
internal static class PipelineInputs
{
    private static readonly string[] LitterPrefixes = ["~$", "._", ".~lock.", ".DS_Store", "Thumbs.db", "desktop.ini"];

    /// <summary>Their paths relative to the workspace. What editors and file browsers leave lying about is no input.</summary>
    public static IEnumerable<string> In(Workspace workspace, string pipeline) =>
        FolderListing
            .Files(workspace.PipelineFolder(pipeline))
            .Concat(FolderListing.Files(workspace.RawFolder(pipeline)))
            .Where(file => !LitterPrefixes.Any(prefix => file.Name.StartsWith(prefix, StringComparison.Ordinal)))
            .Select(file => workspace.Relative(file.FullName))
            .Where(path => !path.Contains("/.git/", StringComparison.Ordinal))
            .Append(PipelineFile.PathOf(pipeline));

    public static bool Include(string path, string pipeline) =>
        path == PipelineFile.PathOf(pipeline)
        || path.StartsWith($"pipelines/{pipeline}/", StringComparison.Ordinal)
        || path.StartsWith($"data/raw/{pipeline}/", StringComparison.Ordinal);
}
