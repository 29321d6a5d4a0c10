using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Releases;

/// <summary>Finds files that look like a newer release than the one read, but that the stage's patterns miss.</summary>
internal static class NearMisses
{
    private const int ShortestTitleWithASlip = 5;

    private static readonly string[] OtherTableExtensions =
    [
        ".xlsb",
        ".numbers",
        ".dat",
        ".tab",
        ".fods",
        ".gz",
        ".bz2",
        ".xz",
        ".7z",
        ".rar",
    ];

    public static IEnumerable<Finding> Of(IStagePlanner stage, IReadOnlyList<string> patterns, IReadOnlyList<InputFile> chosen)
    {
        if (chosen.Count == 0)
        {
            return [];
        }

        var read = new ReleaseName(Path.GetFileName(chosen[0].Name));
        var findings =
            from file in stage.RawFiles
            where MayBeATable(file.Name) && !FileChoice.MatchesInAnyForm(patterns, file.Name) && !FileChoice.IsStray(file.Name)
            // Dated files in another folder than an undated one are its earlier states.
            where read.Version.Length > 0 || Path.GetDirectoryName(file.Name) == Path.GetDirectoryName(chosen[0].Name)
            let name = NameOf(file)
            where IsAlike(name.Title, read.Title) && string.CompareOrdinal(name.Version, read.Version) > 0
            where !IsReadByAnotherStage(stage, file)
            select new Finding(
                Severity.Warning,
                "file not matched",
                $"This looks newer than {chosen[0].Name}, but was not read, "
                    + $"since it does not match {string.Join(" or ", patterns)}. "
                    + $"Rename it or save it as .csv, or change files in stage {stage.Name}.",
                file.Path
            );
        return findings;
    }

    private static bool MayBeATable(string name) =>
        TableExtensions.AreOn(name) || OtherTableExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    /// <summary>A name such as census.csv.xz has two endings.</summary>
    private static ReleaseName NameOf(InputFile file)
    {
        var stem = TableExtensions.AnyStem(Path.GetFileName(file.Name));
        return new ReleaseName(TableExtensions.AreOn(stem) ? stem : Path.GetFileName(file.Name));
    }

    /// <summary>The same title, or one with a single slip: a letter added, lost or changed, or two swapped.</summary>
    private static bool IsAlike(string title, string other)
    {
        var start = title.AsSpan().CommonPrefixLength(other);
        var end = title[start..].Reverse().Zip(other[start..].Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
        var differing = title[start..^end];
        var otherDiffering = other[start..^end];
        var isSlip =
            Math.Max(differing.Length, otherDiffering.Length) == 1
            || (differing.Length == 2 && differing.Reverse().SequenceEqual(otherDiffering));
        return title == other || (isSlip && other.Length >= ShortestTitleWithASlip);
    }

    // Asking for another stage's settings puts them into this one's key, so it is left until last.
    private static bool IsReadByAnotherStage(IStagePlanner stage, InputFile file) =>
        stage.StageKinds.Any(other =>
            other.Value == IngestKind.KindName
            && other.Key != stage.Name
            && FileChoice.MatchesInAnyForm(stage.SettingsOf(other.Key)?.Texts("files") ?? [], file.Name)
        );
}
