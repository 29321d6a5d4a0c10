using System.Text.RegularExpressions;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Rows;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>Where one row of the table has its cells in a row of the file.</summary>
/// <param name="Value">What the headings have in place of the *, such as a year; empty in a file that is not wide.</param>
/// <param name="Positions">For each declared column, its place or <see cref="Header.Absent"/>.</param>
/// <param name="Headings">For each declared column, its name as the file has it.</param>
internal sealed record RowLayout(string Value, int[] Positions, string[] Headings);

/// <summary>
/// Matches headings such as size_2019 and size_2020 to a column that is declared with the header <c>size_*</c>.
/// </summary>
internal sealed partial class WideHeadings(IReadOnlyList<DeclaredColumn> columns, string[] headings)
{
    private const string Gap = @"[\s_.#-]";

    private readonly NamePart? _part = columns.FirstOrDefault(IsFromHeading)?.From;
    private readonly List<(int Column, string Value, int Position)> _matches = [];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    public static bool IsFromHeading(DeclaredColumn column) => column.From?.Kind == NameKind.Heading;

    /// <summary>The places among the declared columns of those that have a heading for each year.</summary>
    public static int[] WideAmong(IReadOnlyList<DeclaredColumn> columns) =>
        columns.Any(IsFromHeading)
            ? [.. Enumerable.Range(0, columns.Count).Where(index => columns[index].Header.Contains('*'))]
            : [];

    public static void CheckDeclaration(IReadOnlyList<DeclaredColumn> columns, Settings section)
    {
        foreach (var (index, column) in columns.Where(IsFromHeading).Index())
        {
            if (index > 0)
            {
                section.Reject(column.Name, "Only one column can take its value from the headings.");
            }
            else if (WideAmong(columns) is [])
            {
                section.Reject(column.Name, "Give another column a header with * where this value stands, such as \"size_*\".");
            }
        }
    }

    public bool Has(int column) => _part is not null && columns[column].Header.Contains('*');

    public bool Takes(int position) => _matches.Exists(match => match.Position == position);

    public int FirstPosition(int column) =>
        _matches.Where(match => match.Column == column).Select(match => match.Position).FirstOrDefault(Header.Absent);

    /// <param name="isRead">Whether a heading is spoken for.</param>
    public void Match(Func<int, bool> isRead)
    {
        // The longer pattern goes first, so that size_* does not take size_error_2019.
        foreach (var column in WideAmong(columns).OrderByDescending(index => columns[index].Header.Length))
        {
            var patterns = columns[column]
                .Aliases.Prepend(columns[column].Header)
                .Where(name => name.Contains('*'))
                .Select(Pattern)
                .ToList();
            foreach (var position in Enumerable.Range(0, headings.Length).Where(position => !isRead(position)))
            {
                var values = patterns.Select(pattern =>
                    Regex.Match(CellText.Normalise(headings[position]), pattern).Groups[1].Value
                );
                if (values.FirstOrDefault(value => value.Length > 0 && _part!.Fits(value)) is { } value)
                {
                    _matches.Add((column, value, position));
                }
            }
        }
    }

    /// <summary>One layout for each value in the headings, from left to right.</summary>
    public List<RowLayout> Layouts(int[] positions) =>
        [
            .. from value in _matches.OrderBy(match => match.Position).Select(match => match.Value).Distinct().DefaultIfEmpty("")
            let placed = positions.Select((position, column) => Has(column) ? PositionOf(column, value) : position).ToArray()
            select new RowLayout(value, placed, [.. placed.Select(HeadingAt)]),
        ];

    /// <summary>The years that a column has twice or lacks, its totals, and the headings that it nearly matches.</summary>
    public IEnumerable<Finding> Findings(List<string> unread)
    {
        var values = _matches.Select(match => match.Value).Distinct().ToList();
        foreach (var column in _matches.Select(match => match.Column).Distinct())
        {
            var own = _matches.Where(match => match.Column == column).ToLookup(match => match.Value);
            string NameFor(string value) => columns[column].Header.Replace("*", value);
            foreach (var value in values.Where(value => own[value].Count() > 1))
            {
                const string Message = "Several columns have this name. Rename or remove all but one of them.";
                yield return new Finding(Severity.Error, "repeated column", Message, Column: NameFor(value));
            }

            foreach (var value in values.Where(value => !own.Contains(value)))
            {
                const string Message =
                    "The file has no such column, so its cells are missing. If that is meant, declare it optional.";
                var severity = columns[column].IsOptional ? Severity.Note : Severity.Warning;
                yield return new Finding(severity, "missing column", Message, Column: NameFor(value));
            }

            foreach (var summary in own.Where(group => IsSummary(group.Key)))
            {
                const string Message =
                    "This column looks like totals, but was read like the others. To keep it apart, declare it as a column.";
                yield return new Finding(Severity.Warning, "column like totals", Message, Column: NameFor(summary.Key));
            }

            foreach (var heading in unread)
            {
                var number = Digits.Match(heading).Value;
                if (number.Length > 0 && !own.Contains(number) && IsNear(heading, NameFor(number)))
                {
                    var message =
                        $"This column was not read, since it only nearly matches \"{columns[column].Header}\". "
                        + "Rename it if it belongs.";
                    yield return new Finding(Severity.Warning, "column not read", message, Column: heading);
                }
            }
        }
    }

    private static bool IsSummary(string value) =>
        SummaryLabel.Read(value) is { IsBare: true, CanStandAlone: true, IsEveryday: false };

    private static bool IsNear(string heading, string expected) =>
        Spelling.Nearest(heading, [expected]) is not null
        || Header.Fold(heading).StartsWith(Header.Fold(expected), StringComparison.Ordinal);

    /// <summary>As in other headings, one gap counts as another. Beside a number or a date it may be left out.</summary>
    private string Pattern(string header)
    {
        var gap = _part!.Type == CellType.Text ? $"{Gap}+" : $"{Gap}*";
        var sides = CellText
            .Normalise(header)
            .Split('*', 2)
            .Select(side => string.Join(gap, Regex.Split(side, $"{Gap}+").Select(Regex.Escape)));
        return $"(?is)^{string.Join("(.+?)", sides)}$";
    }

    private int PositionOf(int column, string value) =>
        _matches
            .Where(match => match.Column == column && match.Value == value)
            .Select(match => match.Position)
            .FirstOrDefault(Header.Absent);

    private string HeadingAt(int position, int column) =>
        position == Header.Absent || headings[position].Length == 0 ? columns[column].Header : headings[position];
}
