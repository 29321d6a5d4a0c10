using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>Applies corrections to the text of one file's rows, before it is typed.</summary>
internal sealed class Corrector
{
    public const string LineInTable = "correction_line";

    private static readonly string[] Headings = ["file", "line", "row", "column", "old", "new", "reason", LineInTable];

    private readonly IReadOnlyList<DeclaredColumn> _columns;
    private readonly string _file;
    private readonly DateReader _dates;
    private readonly TableBuilder _applied = new(Headings);

    /// <summary>
    /// Corrections that name rows by the same columns share one look-up, so a long list costs no more than a short one.
    /// </summary>
    private readonly List<(int[] Columns, ILookup<string, Correction> ByValues)> _lookups;

    public Corrector(CorrectionList corrections, string file, Source source)
    {
        (_columns, _file, _dates) = (source.Columns, file, new DateReader(new Convention(source.MonthFirst)));
        _lookups =
        [
            .. from correction in corrections.Items
            group correction by string.Join(' ', ColumnsOf(correction)) into alike
            select (ColumnsOf(alike.First()), alike.ToLookup(ValuesOf)),
        ];
    }

    public static Table NoneApplied => new TableBuilder(Headings).Build();

    public Table Applied => _applied.Build();

    /// <returns>False if the row is to be removed.</returns>
    public bool Apply(RawRow row) => _lookups.Count == 0 || ApplyMatching(row);

    private static int[] ColumnsOf(Correction correction) => [.. correction.Conditions.Select(condition => condition.Column)];

    private string ValuesOf(Correction correction) =>
        string.Join('\0', correction.Conditions.Select(condition => Comparable(condition.Column, condition.Value)));

    private bool ApplyMatching(RawRow row)
    {
        // Rows are named as the raw file has them, so all matches are found before any cell changes.
        string Cell(int column) => column == Correction.LineNumber ? $"{row.Line}" : Comparable(column, row.Text(column));
        var matches = _lookups.SelectMany(lookup => lookup.ByValues[string.Join('\0', lookup.Columns.Select(Cell))]).ToList();
        foreach (var correction in matches.OrderBy(correction => correction.Line))
        {
            var column = correction.Column;
            if (column == Correction.WholeRow)
            {
                _applied.Add(_file, row.Line, correction.Row, "*", null, "(row removed)", correction.Reason, correction.Line);
                return false;
            }

            if (Cell(column) == Comparable(column, correction.Old))
            {
                _applied.Add(
                    _file,
                    row.Line,
                    correction.Row,
                    _columns[column].Name,
                    row.Text(column),
                    correction.New,
                    correction.Reason,
                    correction.Line
                );
                var text = _columns[column].IsNumeric ? Comparable(column, correction.New) : correction.New;
                row.Set(column, text, isStandard: true);
            }
        }

        return true;
    }

    /// <summary>One form for the spellings of a value, so that a correction outlasts the file being saved another way.</summary>
    private string Comparable(int column, string text) =>
        column == Correction.LineNumber
            ? text
            : _columns[column] switch
            {
                var declared when declared.MeansMissing(text) => "",
                { IsNumeric: true } when NumberReader.TryStandard(text.Replace(',', '.'), out var number) => $"{number}",
                { Type: CellType.Date or CellType.DateTime } when _dates.Read(text, out var time, out _) is null => $"{time:O}",
                _ => CellText.Normalise(text),
            };
}
