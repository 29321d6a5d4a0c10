using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sources;

/// <summary>The raw files that patterns name, in order of name, without the copies that other programs leave about.</summary>
public sealed partial class FileChoice
{
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".txt"];

    private readonly IReadOnlyList<string> _patterns;
    private readonly List<Finding> _findings = [];

    public FileChoice(IReadOnlyList<InputFile> present, IReadOnlyList<string> patterns)
    {
        _patterns = patterns;
        var files = new List<InputFile>();
        foreach (var forms in present.Where(IsWanted).GroupBy(file => Stem(file.Name), StringComparer.OrdinalIgnoreCase))
        {
            var ranked = forms
                .OrderBy(file => !patterns.Any(pattern => Matches(pattern, file.Name)))
                .ThenBy(file => Array.IndexOf(TableExtensions, Path.GetExtension(file.Name).ToLowerInvariant()))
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
        Digits.Replace(Stem(name).ToLowerInvariant(), digits => digits.Value.PadLeft(20, '0'));

    private static string Stem(string name) =>
        TableExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
            ? name[..name.LastIndexOf('.')]
            : name;

    private static bool Matches(string pattern, string name) =>
        pattern.AsSpan().Count('/') == name.AsSpan().Count('/') && FileSystemName.MatchesSimpleExpression(pattern, name);

    private bool MatchesInAnyForm(string name) =>
        _patterns.Any(pattern =>
            Matches(pattern, name) || (Stem(pattern) != pattern && Stem(name) != name && Matches(Stem(pattern), Stem(name)))
        );

    private bool IsWanted(InputFile file)
    {
        var original = StrayMark.Replace(file.Name, "");
        if (original == file.Name || _patterns.Contains(file.Name))
        {
            return MatchesInAnyForm(file.Name);
        }

        if (MatchesInAnyForm(original) || MatchesInAnyForm(file.Name))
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
