using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>A row of a file taken as its header, and where it puts each declared column.</summary>
internal sealed class Header
{
    public const int Absent = -1;

    private readonly IReadOnlyList<DeclaredColumn> _columns;
    private readonly int[][] _matches;

    public Header(string[] headings, int line, IReadOnlyList<DeclaredColumn> columns)
    {
        (Headings, Line, _columns) = (headings, line, columns);
        _matches = [.. columns.Select(_ => Array.Empty<int>())];

        // Exact names go first, so that "N" and "n" may be different columns.
        Match(column => [column.Header], CellText.Normalise);
        Match(column => [column.Header], Fold);
        Match(column => column.Aliases, Fold);
        FirstPosition = Array.FindIndex(headings, heading => heading.Length > 0);
        LastPosition = Array.FindLastIndex(headings, heading => heading.Length > 0);
        Positions = [.. _matches.Select(matches => matches.FirstOrDefault(Absent))];
    }

    public string[] Headings { get; }

    public int Line { get; }

    /// <summary>For each declared column, its place in a row.</summary>
    public int[] Positions { get; }

    /// <summary>The place of the first heading, after any blank columns.</summary>
    public int FirstPosition { get; }

    public int LastPosition { get; }

    public int Found => Positions.Count(position => position != Absent);

    public bool IsComplete =>
        Found > 0 && _columns.Where((_, index) => Positions[index] == Absent).All(column => column.IsOptional);

    /// <summary>A declared column's name as this file has it.</summary>
    public string HeadingOf(int column) => Positions[column] == Absent ? _columns[column].Header : Headings[Positions[column]];

    /// <summary>Columns that are absent, doubled, renamed or undeclared.</summary>
    public IEnumerable<Finding> Findings(string file)
    {
        var unread = Headings.Where((heading, position) => heading.Length > 0 && !IsTaken(position)).ToList();
        foreach (var (column, matches) in _columns.Zip(_matches))
        {
            if (Judge(column, matches, unread) is var (severity, rule, message))
            {
                yield return new Finding(severity, rule, message, file, Line, column.Header);
            }
        }

        if (unread.Count > 0)
        {
            var listed = string.Join(", ", unread.Take(30).Select(CellText.Quote)) + (unread.Count > 30 ? ", …" : ".");
            yield return new Finding(
                Severity.Note,
                "column not read",
                $"These columns are not declared, and were not read: {listed}",
                file,
                Line
            );
        }
    }

    /// <summary>Ignores letter case, and the spaces, points and underscores that programs put in one another's place.</summary>
    private static string Fold(string heading) =>
        string.Join(
            ' ',
            CellText
                .Normalise(heading)
                .ToLowerInvariant()
                .Split([' ', '\n', '_', '.', '-', '#'], StringSplitOptions.RemoveEmptyEntries)
        );

    private (Severity, string, string)? Judge(DeclaredColumn column, int[] matches, List<string> unread) =>
        matches switch
        {
            [] when !column.IsOptional => (
                Severity.Error,
                "missing column",
                "The file has no such column. "
                    + (
                        unread.Count == 0
                            ? "Add it, or declare it optional."
                            : "If it was renamed, add the new name to its aliases in the pipeline file. "
                                + Spelling.Suggest(column.Header, unread)
                    )
            ),
            [] when Spelling.Nearest(column.Header, unread) is { } near => (
                Severity.Warning,
                "missing column",
                $"The file lacks this optional column, but has {CellText.Quote(near)}. If they are the same, "
                    + "add that name to its aliases."
            ),
            [] => (Severity.Note, "missing column", "The file lacks this optional column, so its cells are missing."),
            [var first, var second, ..] => (
                Severity.Error,
                "repeated column",
                $"Columns {first + 1} and {second + 1} both have this name. Rename or remove one of them."
            ),
            [var only] when Fold(Headings[only]) != Fold(column.Header) => (
                Severity.Note,
                "renamed column",
                $"The file calls this column {CellText.Quote(Headings[only])}."
            ),
            _ => null,
        };

    private bool IsTaken(int position) => _matches.Any(matches => matches.Contains(position));

    private void Match(Func<DeclaredColumn, IReadOnlyList<string>> namesOf, Func<string, string> simplify)
    {
        var positions = Headings.Index().ToLookup(heading => simplify(heading.Item), heading => heading.Index);
        for (var index = 0; index < _columns.Count; index++)
        {
            if (_matches[index].Length == 0)
            {
                var candidates = namesOf(_columns[index]).Select(simplify).Distinct().SelectMany(name => positions[name]);
                _matches[index] = [.. candidates.Where(position => !IsTaken(position)).Order()];
            }
        }
    }
}
