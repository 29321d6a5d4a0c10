using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>Applies corrections to the text of one file's rows before it is typed, and proposes more for its bad cells.</summary>
internal sealed class Corrector
{
    private readonly CorrectionList _corrections;
    private readonly string _place;
    private readonly CorrectionValues _values;
    private readonly TableBuilder _applied = CorrectionRecords.NewApplied();
    private readonly TableBuilder _unmatched = CorrectionRecords.NewUnmatched();
    private readonly TableBuilder _proposals = ProposedCorrections.NewTable();
    private readonly HashSet<int> _linesUnmatched = [];

    /// <summary>
    /// Corrections that name rows by the same columns share one look-up, so a long list costs no more than a short one.
    /// </summary>
    private readonly List<(int[] Columns, ILookup<string, Correction> ByValues)> _lookups;

    /// <param name="place">The file, as its rows name it.</param>
    /// <param name="monthFirst">The file's order of dates, if it is known yet.</param>
    public Corrector(CorrectionList corrections, string place, bool? monthFirst)
    {
        _corrections = corrections;
        _place = place;
        _values = new CorrectionValues(corrections, monthFirst);
        _lookups =
        [
            .. from correction in corrections.Items
            where correction.Column != Correction.NewRow && correction.MayApplyIn(place)
            group correction by string.Join(' ', ColumnsOf(correction)) into alike
            select (ColumnsOf(alike.First()), alike.ToLookup(ValuesOf)),
        ];
    }

    public CorrectionRecords Records => new(_applied.Build(), _unmatched.Build(), _proposals.Build());

    public bool WaitsForDateOrder => _values.WaitsForDateOrder;

    /// <returns>False if the row is to be removed.</returns>
    public bool Apply(RawRow row) => _lookups.Count == 0 || ApplyMatching(row);

    public bool Removes(RawRow row) => Naming(row).Exists(correction => correction.Column == Correction.WholeRow);

    /// <summary>Whether any correction would change or remove the row.</summary>
    public bool Concerns(RawRow row) =>
        Naming(row)
            .Exists(correction =>
                correction.Column == Correction.WholeRow || _values.HoldsOldValue(correction, row.Text(correction.Column))
            );

    /// <summary>Proposes a correction of a cell, unless the finding is only a note.</summary>
    /// <returns>A sentence that says how to make it.</returns>
    public string Propose(RawRow row, int column, string problem, Severity severity)
    {
        var name = _corrections.NameOf(row, _place);
        if (severity != Severity.Note)
        {
            var finding = new Finding(severity, "", problem, _place, row.Line);
            _proposals.Propose(
                _corrections.Stage,
                name,
                _corrections.Source.Columns[column].Name,
                row.Text(column),
                null,
                finding
            );
        }

        return $"Fix it in {_corrections.Path} (table {_corrections.Stage}, row {name}).";
    }

    private static int[] ColumnsOf(Correction correction) => [.. correction.Conditions.Select(condition => condition.Column)];

    private string Comparable(int column, string text) =>
        column == Correction.LineNumber ? text : _values.Comparable(column, text);

    private string ValuesOf(Correction correction) =>
        string.Join('\0', correction.Conditions.Select(condition => Comparable(condition.Column, condition.Value)));

    /// <summary>The corrections that name the row, in the order of their table.</summary>
    private List<Correction> Naming(RawRow row)
    {
        string Cell(int column) => Comparable(column, column == Correction.LineNumber ? $"{row.Line}" : row.Text(column));
        var matches = _lookups.SelectMany(lookup => lookup.ByValues[string.Join('\0', lookup.Columns.Select(Cell))]);
        return [.. matches.OrderBy(correction => correction.Line)];
    }

    private bool ApplyMatching(RawRow row)
    {
        // Rows are named as the raw file has them, so all matches are found before any cell changes.
        foreach (var correction in Naming(row))
        {
            if (correction.Column == Correction.WholeRow)
            {
                Record(correction, row, "*", null, "(row removed)");
                return false;
            }

            var cell = row.Text(correction.Column);
            if (_values.HoldsOldValue(correction, cell))
            {
                Record(correction, row, _corrections.Source.Columns[correction.Column].Name, cell, correction.New);
                row.Set(correction.Column, _values.NewValue(correction, cell), CellOrigin.Corrected);
            }
            else if (_linesUnmatched.Add(correction.Line))
            {
                _unmatched.Add(correction.Line, cell);
            }
        }

        return true;
    }

    private void Record(Correction correction, RawRow row, string column, string? old, string now) =>
        _applied.Add(_place, row.Line, correction.Row, column, old, now, correction.Reason, correction.Line);
}
