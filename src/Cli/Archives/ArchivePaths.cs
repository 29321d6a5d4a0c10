using System.Buffers;
using Quadrat.Workflow;

namespace Quadrat.Cli.Archives;

/// <summary>The paths that an archive may hold: those that stay inside a workspace and mean the same on every system.</summary>
internal static class ArchivePaths
{
    private static readonly string[] Folders = ["pipelines/", "data/raw/", "reports/", "exports/"];
    private static readonly SearchValues<char> Forbidden = SearchValues.Create("\\:*?\"<>|");

    /// <summary>A sentence on the first path that is not allowed, or null.</summary>
    public static string? FirstProblem(IEnumerable<string> paths)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var path in paths)
        {
            if (path != "README.md" && !Folders.Any(folder => path.StartsWith(folder, StringComparison.Ordinal)))
            {
                return $"\"{path}\" lies outside a workspace's folders.";
            }

            if (!path.Split('/').All(IsPortable))
            {
                return $"\"{path}\" is not a name that every system can hold.";
            }

            if (!seen.Add(path))
            {
                return $"\"{path}\" differs from another name in letter case alone.";
            }
        }

        return null;
    }

    // Ending in a point also rules out "." and "..". A repository's own folder could make Git run commands.
    private static bool IsPortable(string name) =>
        name is [.., not ('.' or ' ')]
        && !name.AsSpan().ContainsAny(Forbidden)
        && !name.Any(char.IsControl)
        && !name.Equals(".git", StringComparison.OrdinalIgnoreCase)
        && !WindowsNames.IsReserved(name.Split('.')[0]);
}
