using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow;

/// <summary>Where a workspace keeps its pipelines, raw data, derived data and reports.</summary>
public sealed class Workspace(string root)
{
    /// <summary>Names a folder to use in place of <c>data/derived</c>, for a workspace on a network share.</summary>
    public const string DerivedVariable = "QUADRAT_DERIVED";

    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(root));

    public string PipelinesFolder => Path.Combine(Root, "pipelines");

    public string ReportsFolder => Path.Combine(Root, "reports");

    public string DerivedFolder { get; init; } = DerivedFolderOf(Path.GetFullPath(root));

    public string StoreFolder => Path.Combine(DerivedFolder, "store");

    public string DatabasePath => Path.Combine(DerivedFolder, "quadrat.db");

    /// <summary>The pipelines in name order. Stray copies such as <c>x - Copy.toml</c> are not pipelines.</summary>
    public IReadOnlyList<string> PipelineNames => [.. PipelineFileNames.Where(IsValidName)];

    public IEnumerable<string> StrayPipelineFiles =>
        PipelineFileNames.Where(name => !IsValidName(name)).Select(name => $"pipelines/{name}.toml");

    /// <summary>Whether its files are under Windows' rules for names.</summary>
    internal bool IsOnWindows { get; init; } = OperatingSystem.IsWindows();

    private IEnumerable<string> PipelineFileNames =>
        Directory
            .EnumerateFiles(PipelinesFolder, "*.toml")
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Order(StringComparer.Ordinal);

    /// <summary>The given folder or, without one, the current folder or its nearest parent with <c>pipelines/</c>.</summary>
    public static Workspace Find(string? folder)
    {
        var start = new DirectoryInfo(folder ?? Environment.CurrentDirectory);
        var candidate = start;
        while (candidate is not null)
        {
            if (Directory.Exists(Path.Combine(candidate.FullName, "pipelines")))
            {
                return new Workspace(candidate.FullName);
            }

            candidate = folder is null ? candidate.Parent : null;
        }

        throw new PipelineException(
            $"{start.FullName} is not a workspace: it has no pipelines folder. "
                + "Make one with \"quadrat init DIR\", or name one with -C DIR."
        );
    }

    /// <summary>Pipeline and stage names become file and table names, so they hold letters, digits, - and _ only.</summary>
    public static bool IsValidName(string name) =>
        name.Length is > 0 and <= 100
        && char.IsLetterOrDigit(name[0])
        && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_');

    /// <summary>The full path of a name inside a folder, or null if the name leads out of it.</summary>
    public static string? Inside(string folder, string name)
    {
        if (name.Contains('\0'))
        {
            return null;
        }

        var path = Path.GetFullPath(name.Replace('\\', '/'), folder);
        return path.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal) ? path : null;
    }

    public string RawFolder(string pipeline) => Path.Combine(Root, "data", "raw", pipeline);

    public string PipelineFolder(string pipeline) => Path.Combine(PipelinesFolder, pipeline);

    public string ReportFolder(string pipeline) => Path.Combine(ReportsFolder, pipeline);

    public string Relative(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');

    public InputFile FileAt(string folder, string path) =>
        new(Relative(path), Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'), path);

    public IReadOnlyList<InputFile> RawFiles(string pipeline) =>
        [
            .. FolderListing
                .Files(RawFolder(pipeline))
                .Select(file => FileAt(RawFolder(pipeline), file.FullName))
                .Where(file => file.Name != SampleLabel.FileName)
                .OrderBy(file => file.Name, StringComparer.Ordinal),
        ];

    private static string DerivedFolderOf(string root)
    {
        var moved = Environment.GetEnvironmentVariable(DerivedVariable);
        return string.IsNullOrEmpty(moved) ? Path.Combine(root, "data", "derived") : Path.GetFullPath(moved, root);
    }
}
