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
    private readonly WideHeadings _wide;

    /// <param name="lowerRow">If the headings join two rows, the lower one, whose own names count as well.</param>
    public Header(string[] headings, int line, IReadOnlyList<DeclaredColumn> columns, string[]? lowerRow = null)
    {
        Headings = headings;
        Line = line;
        _columns = columns;
        _wide = new WideHeadings(columns, headings);
        _matches =
        [
            .. columns.Select(column => column.Position <= headings.Length ? [column.Position.Value - 1] : Array.Empty<int>()),
        ];

        // Exact names go first, so that "N" and "n" may be different columns.
        Match(headings, column => [column.Header], CellText.Normalise);
        Match(headings, column => [column.Header], Fold);
        Match(headings, column => column.Aliases, Fold);
        Match(lowerRow ?? [], column => [column.Header, .. column.Aliases], Fold);
        TimePositions = [.. columns.Select(column => column.TimeHeader is { } name ? Find(name) : Absent)];
        _wide.Match(IsRead);
        FirstPosition = Math.Max(0, Array.FindIndex(headings, heading => heading.Length > 0));
        LastPosition = Math.Max(0, Array.FindLastIndex(headings, heading => heading.Length > 0));
        Positions = [.. _matches.Select((matches, index) => matches.FirstOrDefault(_wide.FirstPosition(index)))];
    }

    public string[] Headings { get; }

    public int Line { get; }

    /// <summary>For each declared column, its place in a row; its first place, if it has one for each year.</summary>
    public int[] Positions { get; }

    /// <summary>For each declared column, the place of its time of day if that is kept apart from its date.</summary>
    public int[] TimePositions { get; }

    /// <summary>
    /// The rows of the table that each row of the file gives: one, or one for each year that the headings name.
    /// </summary>
    public IReadOnlyList<RowLayout> Layouts => field ??= _wide.Layouts(Positions);

    /// <summary>The place of the first heading, after any blank columns.</summary>
    public int FirstPosition { get; }

    public int LastPosition { get; }

    /// <summary>The rows below the header that the file's format is known to fill with units.</summary>
    public int RowsOfUnits { get; init; }

    public int Found => Positions.Count(position => position != Absent);

    /// <summary>The required columns that the header does not have.</summary>
    public IEnumerable<DeclaredColumn> Lacking =>
        _columns.Where((column, index) => Positions[index] == Absent && column is { IsOptional: false, From: null });

    public bool IsComplete => Found > 0 && !Lacking.Any();

    /// <summary>The headings that no declared column takes.</summary>
    public List<string> Unread => [.. Headings.Where((heading, position) => heading.Length > 0 && !IsRead(position))];

    /// <summary>Ignores letter case, and the spaces, points and underscores that programs put in one another's place.</summary>
    public static string Fold(string heading) =>
        string.Join(
            ' ',
            CellText
                .Normalise(heading)
                .ToLowerInvariant()
                .Split([' ', '\n', '_', '.', '-', '#'], StringSplitOptions.RemoveEmptyEntries)
        );

    /// <summary>Columns that are absent, doubled, renamed or undeclared.</summary>
    public IEnumerable<Finding> Findings(string file)
    {
        var unread = Unread;
        foreach (var (index, column) in _columns.Index())
        {
            var isJudged = column.From is null && (Positions[index] == Absent || IsFoundByName(index));
            if (isJudged && Judge(column, _matches[index], unread) is var (severity, rule, message))
            {
                yield return new Finding(severity, rule, message, file, Line, column.Header);
            }
        }

        foreach (var finding in _wide.Findings(unread))
        {
            yield return finding with
            {
                File = file,
                Line = Line,
            };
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

    private int Find(string name) => Array.FindIndex(Headings, heading => Fold(heading) == Fold(name));

    private bool IsFoundByName(int index) => _columns[index] is { Position: null, From: null } && !_wide.Has(index);

    private bool IsRead(int position) =>
        _matches.Any(matches => matches.Contains(position)) || TimePositions.Contains(position) || _wide.Takes(position);

    /// <summary>A heading serves one column, except that a date which is joined to its time may also be read by itself.</summary>
    private bool IsFree(int position, DeclaredColumn wanting) =>
        wanting.TimeHeader is not null
        || !_matches.Where((_, index) => _columns[index].TimeHeader is null).Any(matches => matches.Contains(position));

    private void Match(string[] headings, Func<DeclaredColumn, IReadOnlyList<string>> namesOf, Func<string, string> simplify)
    {
        var positions = headings.Index().ToLookup(heading => simplify(heading.Item), heading => heading.Index);
        foreach (var (index, column) in _columns.Index())
        {
            if (_matches[index].Length == 0 && IsFoundByName(index))
            {
                var candidates = namesOf(column).Select(simplify).Distinct().SelectMany(name => positions[name]);
                _matches[index] = [.. candidates.Where(position => IsFree(position, column)).Order()];
            }
        }
    }
}
