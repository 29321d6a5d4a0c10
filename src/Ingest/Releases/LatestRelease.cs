using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Releases;

/// <summary>
/// Picks the latest of several files by the versions in their names, and says wherever the names leave a doubt.
/// </summary>
internal sealed class LatestRelease
{
    private const string Doubtful = "doubtful release";

    private readonly Dictionary<InputFile, ReleaseName> _names;

    /// <param name="files">In order of name, which decides between equal versions.</param>
    public LatestRelease(IReadOnlyList<InputFile> files)
    {
        _names = files.ToDictionary(file => file, file => new ReleaseName(file.Name));
        var copies = files.Where(IsSideCopy).ToList();
        var releases = copies.Count == files.Count ? files : [.. files.Except(copies)];
        var rankings = Rankings(releases);
        File = rankings[0][^1];
        Previous = rankings[0].SkipLast(1).LastOrDefault();
        var rivals = rankings.Select(ranking => ranking[^1]).ToList();
        Findings =
        [
            .. files.Where(file => file != File).Select(file => Explain(file, releases.Contains(file), rivals.Contains(file))),
        ];
    }

    public InputFile File { get; }

    public InputFile? Previous { get; }

    /// <summary>One finding for each of the other files.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    private bool IsSideCopy(InputFile file) =>
        SideCopies.IsMarked(_names[file], _names.Values) || _names.Keys.Any(other => SideCopies.HasComputersName(file, other));

    /// <summary>The files from earliest to latest, once for each order of dates that fits all their names.</summary>
    private List<List<InputFile>> Rankings(IReadOnlyList<InputFile> files)
    {
        List<InputFile> RankedBy(Func<ReleaseName, string?> version) =>
            [.. files.OrderBy(file => version(_names[file]), StringComparer.Ordinal)];

        var orders = Enum.GetValues<DateOrder>().Where(order => files.All(file => _names[file].VersionIn(order) is not null));
        var rankings = orders.Select(order => RankedBy(name => name.VersionIn(order))).ToList();
        return rankings.Count > 0 ? rankings : [RankedBy(name => name.Version)];
    }

    private Finding Explain(InputFile file, bool isRelease, bool winsInAnotherOrder)
    {
        Finding Warning(string rule, string message) => new(Severity.Warning, rule, message, file.Path);

        if (!isRelease)
        {
            return Warning(
                "stray file",
                $"This looks like a copy or a template, so {File.Name} was read in its place. Move it away, "
                    + "or rename it if it is the one to use."
            );
        }

        var opening = $"This file was not read, since {File.Name}";
        if (winsInAnotherOrder)
        {
            return Warning(
                Doubtful,
                $"{opening} was taken to be later, but the dates in their names can be read in more than one order. "
                    + "Write them as 2024-01-31."
            );
        }

        // An earlier file that only adds a word to the title, such as 2023_final before 2024, is plainly replaced.
        var name = _names[file];
        var latest = _names[File];
        var hasTheTitle =
            name.Title == latest.Title
            || (name.Version.Length > 0 && name.Title.StartsWith(latest.Title, StringComparison.Ordinal));
        return hasTheTitle && name.Version != latest.Version && name.IsInSeriesWith(latest)
            ? new Finding(Severity.Note, "earlier release", $"{opening} replaces it.", file.Path)
            : Warning(
                Doubtful,
                $"{opening} was taken to be the latest release, but their names differ in something other than a version. "
                    + "Move away the one that is not wanted, or set take = \"all\" to read both."
            );
    }
}
