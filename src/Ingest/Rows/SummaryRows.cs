using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Rows;

/// <summary>
/// Finds a sheet's totals, subtotals and means. A label alone proves nothing, since Sum may be a season: the row's numbers must
/// also be that statistic of the rows above it, counted from the top or from an earlier summary.
/// </summary>
internal sealed class SummaryRows(Sheet sheet, Header header, IReadOnlyList<DeclaredColumn> columns, bool? decimalComma)
{
    /// <summary>A label that failed so often is an ordinary value of its column.</summary>
    private const int MostFailures = 3;

    /// <summary>Fewer rows match by chance, which matters where the label says little or nothing.</summary>
    private const int FewestRowsAbove = 3;

    private const int LongestAbbreviation = 6;

    private readonly RowsAbove _above = new(sheet, PositionsOf(header, columns, column => column.IsNumeric), decimalComma);
    private readonly int[] _textPositions = PositionsOf(header, columns, column => !column.IsNumeric);
    private readonly HashSet<string> _declaredValues = new(
        columns.SelectMany(column => column.AllowedTexts),
        StringComparer.OrdinalIgnoreCase
    );
    private readonly Dictionary<string, int> _failures = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, SummaryRow> _found = [];

    /// <summary>Rows such as Max whose numbers fit, and which wait for the rows below them to show what they are.</summary>
    private readonly List<UndecidedRow> _undecided = [];
    private string[] _lastData = [];
    private bool _followsSummary;

    /// <summary>What the latest row is, if it turns out to be the last.</summary>
    private (int Line, SummaryRow Verdict)? _ifLast;

    /// <returns>The rows by their lines.</returns>
    public Dictionary<int, SummaryRow> Find()
    {
        while (sheet.Read())
        {
            var cells = sheet.Cells();
            var numbers = _above.Numbers();
            var label = LabelIn(cells);
            if (label is null && cells.Count(cell => cell.Length > 0) <= 1 && numbers.All(double.IsNaN))
            {
                continue;
            }

            _ifLast = null;
            if (label is null || !TryAsSummary(label, numbers))
            {
                KeepUndecided(areSuspect: _undecided.Count > 1);
                NoteUnlabelledSum(cells);
                _above.Add(numbers);
                _lastData = cells;
                _followsSummary = false;
            }
        }

        KeepUndecided(areSuspect: true);
        if (_ifLast is var (line, verdict))
        {
            _found[line] = verdict;
        }

        return _found;
    }

    private static int[] PositionsOf(Header header, IReadOnlyList<DeclaredColumn> columns, Func<DeclaredColumn, bool> isWanted) =>
        [
            .. header
                .Layouts.SelectMany(layout =>
                    layout.Positions.Where((position, index) => position != Header.Absent && isWanted(columns[index]))
                )
                .Distinct(),
        ];

    private static string At(string[] cells, int position) => cells.ElementAtOrDefault(position) ?? "";

    /// <summary>The label in the first filled cell or under a column of text, if the row's other texts say nothing new.</summary>
    private SummaryLabel? LabelIn(string[] cells)
    {
        foreach (var position in _textPositions.Prepend(Array.FindIndex(cells, cell => cell.Length > 0)))
        {
            var text = At(cells, position);
            var mayBeLabel = _followsSummary || text.Length <= LongestAbbreviation || SummaryLabel.MayBeIn(text);
            var label = mayBeLabel ? SummaryLabel.Read(text) : null;
            if (label is null || !(label.CanStandAlone || label.IsBare || _followsSummary) || _declaredValues.Contains(text))
            {
                continue;
            }

            var others = _textPositions.Where(other => other != position);
            if (
                label.IsPlainTotal
                || others.All(other => At(cells, other) is "" or "NA" or "-" || At(cells, other) == At(_lastData, other))
            )
            {
                return label;
            }
        }

        return null;
    }

    /// <returns>False if the current row is data.</returns>
    private bool TryAsSummary(SummaryLabel label, double[] numbers)
    {
        var fits = Fits(label);
        if (!fits && _undecided.Count > 0)
        {
            // A total that counts the row named Max shows that row to be data.
            KeepUndecided(areSuspect: _undecided.Count > 1);
            fits = Fits(label);
        }

        if (!fits)
        {
            NoteFailure(label);
            return false;
        }

        var others = _undecided.FindAll(row => row.Label.Statistic != label.Statistic);
        var isBorneOut = others.Exists(row => !row.Label.IsExtreme || !label.IsExtreme);
        if (label.CanStandAlone || _followsSummary || isBorneOut)
        {
            LeaveOutWithUndecided(label);
        }
        else
        {
            _undecided.Add(new UndecidedRow(sheet.Line, label, numbers));
            CountFailure(label);
        }

        return true;
    }

    private bool Fits(SummaryLabel label)
    {
        var saysLittle = label.IsEveryday || !(label.CanStandAlone || _followsSummary);
        var hasEnoughRows = !saysLittle || _above.Count >= FewestRowsAbove;
        return _failures.GetValueOrDefault(label.Text) < MostFailures && hasEnoughRows && _above.AreSummarisedBy(label);
    }

    private void LeaveOutWithUndecided(SummaryLabel label)
    {
        // The last animal of a list may be named Max, and be the largest.
        if (_undecided is [{ Label.IsExtreme: true }])
        {
            KeepUndecided(areSuspect: true);
        }

        foreach (var row in _undecided)
        {
            _found[row.Line] = SummaryRow.Proved(row.Label);
            _failures.Remove(row.Label.Text);
        }

        _undecided.Clear();
        _found[sheet.Line] = SummaryRow.Proved(label);
        _above.EndBlock();
        _followsSummary = true;
    }

    private void KeepUndecided(bool areSuspect)
    {
        foreach (var row in _undecided)
        {
            _above.Add(row.Numbers);
            if (areSuspect)
            {
                _found[row.Line] = SummaryRow.Kept(row.Label, "a real row could have that name and those numbers");
            }
        }

        _undecided.Clear();
    }

    /// <returns>Whether it is the label's first.</returns>
    private bool CountFailure(SummaryLabel label)
    {
        _failures[label.Text] = _failures.GetValueOrDefault(label.Text) + 1;
        return _failures[label.Text] == 1;
    }

    private void NoteFailure(SummaryLabel label)
    {
        if (!CountFailure(label) || label.IsEveryday)
        {
            return;
        }

        var isAverage = label.Statistic is Statistic.Mean or Statistic.Median;
        if (label.IsPlainTotal || label.IsPhrase || (label.IsBare && (_followsSummary || isAverage)))
        {
            _found[sheet.Line] = SummaryRow.Kept(label, "its numbers do not follow from the rows above");
        }

        // A total that was typed in goes out of date as rows are added.
        if (label.IsPlainTotal && _above.Count > 0)
        {
            _ifLast = (sheet.Line, SummaryRow.LeftOut("The last row looks like totals"));
        }
    }

    private void NoteUnlabelledSum(string[] cells)
    {
        var isUnlabelled = _textPositions.Append(header.FirstPosition).All(position => At(cells, position).Length == 0);
        var followsNamedRow = At(_lastData, header.FirstPosition).Length > 0 && _above.Count >= FewestRowsAbove;
        if (isUnlabelled && followsNamedRow && _above.AddUpToThisRow())
        {
            _ifLast = (sheet.Line, SummaryRow.LeftOut("The last row holds the sums of the rows above"));
        }
    }

    private sealed record UndecidedRow(int Line, SummaryLabel Label, double[] Numbers);
}
