using Quadrat.Workflow;

namespace Quadrat.Cli.Setup;

/// <summary>Tells Git to ignore what Quadrat builds, and to leave the inputs' bytes alone.</summary>
internal static class GitRules
{
    private const string IgnoreRules = "/data/derived/\n/reports/\n/exports/\n";

    private const string LineEndRules =
        "# Quadrat knows these files by their checksums, so Git must leave their line ends alone.\n"
        + "data/raw/** -text\npipelines/** -text\n";

    public static void Write(Workspace workspace)
    {
        var ignored = Path.Combine(workspace.Root, ".gitignore");
        if (!File.Exists(ignored))
        {
            File.WriteAllText(ignored, IgnoreRules);
        }

        KeepLineEnds(Path.Combine(workspace.Root, ".gitattributes"));
    }

    /// <summary>Adds to a file of the user's own, unless that already has a rule for the raw data.</summary>
    private static void KeepLineEnds(string path)
    {
        var rules = File.Exists(path) ? File.ReadAllText(path) : "";
        if (!rules.Contains("data/raw/", StringComparison.Ordinal))
        {
            File.AppendAllText(path, rules.Length == 0 || rules.EndsWith('\n') ? LineEndRules : $"\n{LineEndRules}");
        }
    }
}
