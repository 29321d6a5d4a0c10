using System.IO.Enumeration;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Sources;

/// <summary>Finds rows that have the key of an earlier row, in any of a source's files.</summary>
internal sealed class KeyCheck(Source source, Settings settings)
{
    public const string Rule = "repeated key";

    private readonly Severity? _severity = settings.Gravity("repeated_key", Severity.Error);
    private readonly List<(string Column, IReadOnlyList<string> Patterns)> _exemptions = ReadExemptions(source, settings);

    /// <summary>Whether two rows with one key stop the run.</summary>
    public bool ForbidsRepeats => _severity == Severity.Error && source.Key.Count > 0 && _exemptions.Count == 0;

    public List<Finding> Findings(Table table, string correctionsPath)
    {
        if (_severity is not { } severity || source.Key.Count == 0)
        {
            return [];
        }

        var key = new RowKey(table, source.Key);
        var findings = new FindingList();
        var files = table[Table.FileColumn];
        var lines = table[Table.LineColumn];
        var seen = new HashSet<int>(table.RowCount, key);
        for (var row = 0; row < table.RowCount; row++)
        {
            if (!seen.Add(row) && key.IsComplete(row) && !IsExempt(table, row) && seen.TryGetValue(row, out var first))
            {
                findings.Add(severity, Rule, files.Text(row), (int)(long)lines[row]!, null, () =>
                    $"{key.Describe(row)} is also on {RowOrigins.Place(table, first, row)}. "
                    + $"{(severity == Severity.Error ? "" : "Both rows were kept. ")}Mend or remove one in {correctionsPath}."
                );
            }
        }

        return findings.ToList();
    }

    private static List<(string, IReadOnlyList<string>)> ReadExemptions(Source source, Settings settings)
    {
        var section = settings.Section("key_exempt");
        source.RequireDeclared(section.Keys, settings, "key_exempt");
        return [.. section.Keys.Select(column => (column, section.Texts(column)))];
    }

    private bool IsExempt(Table table, int row) =>
        _exemptions.Exists(exemption =>
            exemption.Patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, table[exemption.Column].Text(row)))
        );
}
