using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Releases;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>The raw files that patterns name, in order of name, without the copies that other programs leave about.</summary>
public sealed partial class FileChoice
{
    private readonly IReadOnlyList<string> _patterns;
    private readonly List<Finding> _findings = [];

    public FileChoice(IReadOnlyList<InputFile> present, IReadOnlyList<string> patterns)
    {
        _patterns = patterns;
        var files = new List<InputFile>();
        var wanted = present.Where(IsWanted).ToList();
        var tables = wanted.Where(file => !IsUnrelatedArchive(file, wanted));
        foreach (var forms in tables.GroupBy(file => TableExtensions.Stem(file.Name), StringComparer.OrdinalIgnoreCase))
        {
            var ranked = forms
                .OrderBy(file => !patterns.Any(pattern => Matches(pattern, file.Name)))
                .ThenBy(file => TableExtensions.Rank(file.Name))
                .ToList();
            files.Add(ranked[0]);
            _findings.AddRange(
                ranked
                    .Skip(1)
                    .Select(other => new Finding(
                        Severity.Warning,
                        "stray file",
                        $"This file was not read, since {ranked[0].Name} has the same name. Remove whichever is out of date.",
                        other.Path
                    ))
            );
        }

        Files = [.. files.OrderBy(file => SortKey(file.Name), StringComparer.Ordinal)];
    }

    public IReadOnlyList<InputFile> Files { get; }

    /// <summary>A warning for each file that was passed over.</summary>
    public IReadOnlyList<Finding> Findings => _findings;

    internal static bool IsStray(string name) => StrayMark.IsMatch(name);

    /// <summary>Whether any of the patterns finds this name.</summary>
    internal static bool MatchesInAnyForm(IEnumerable<string> patterns, string name) =>
        patterns.Any(pattern =>
            Matches(pattern, name)
            || Matches(pattern + ".gz", name)
            || (
                TableExtensions.AreOn(pattern)
                && TableExtensions.AreOn(name)
                && Matches(TableExtensions.Stem(pattern), TableExtensions.Stem(name))
            )
        );

    /// <summary>The marks of lock files, resource forks, copies, sync conflicts, backups and unfinished downloads.</summary>
    [GeneratedRegex(
        @"(?<=^|/)(~\$|\._|\.~lock\.|copy of )|(#|~|\.(bak|tmp|part|crdownload))$"
            + @"|( - (copy|kopie|copie|copia)( ?\(\d+\))?| copy( \d+)?| ?\((\d{1,2}|copy|[^()/]*conflict[^()/]*)\)"
            + @"|[._](sync-)?conflict-[\w-]+|-(desktop|laptop)-\w{7}(-\d+)?)+(?=\.\w+$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StrayMark { get; }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    private static string SortKey(string name) =>
        Digits.Replace(TableExtensions.Stem(name).ToLowerInvariant(), digits => digits.Value.PadLeft(20, '0'));

    private static bool Matches(string pattern, string name) =>
        pattern.AsSpan().Count('/') == name.AsSpan().Count('/') && FileSystemName.MatchesSimpleExpression(pattern, name);

    /// <summary>A .zip may hold anything, so beside other files it counts only if it is named as they are.</summary>
    private bool IsUnrelatedArchive(InputFile file, List<InputFile> wanted)
    {
        bool IsBareArchive(InputFile any) =>
            any.Name.Equals(TableExtensions.Stem(any.Name) + ".zip", StringComparison.OrdinalIgnoreCase)
            && !_patterns.Any(pattern => Matches(pattern, any.Name));

        var others = wanted.Where(other => !IsBareArchive(other)).Select(other => new ReleaseName(other.Name).Title);
        return IsBareArchive(file) && others.Any() && !others.Contains(new ReleaseName(file.Name).Title);
    }

    private bool IsWanted(InputFile file)
    {
        var original = StrayMark.Replace(file.Name, "");
        if (original == file.Name || _patterns.Contains(file.Name))
        {
            return MatchesInAnyForm(_patterns, file.Name);
        }

        if (MatchesInAnyForm(_patterns, original) || MatchesInAnyForm(_patterns, file.Name))
        {
            _findings.Add(
                new Finding(
                    Severity.Warning,
                    "stray file",
                    "This looks like a copy or a program's working file, and was not read. Remove it, "
                        + "or rename it if it is the one to use.",
                    file.Path
                )
            );
        }

        return false;
    }
}
