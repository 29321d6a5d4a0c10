using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Rows;

/// <summary>A row that is a summary of others and is left out, or that only looks like one and is kept.</summary>
internal sealed record SummaryRow(bool IsLeftOut, string Message);

/// <summary>
/// Finds a sheet's totals, subtotals and means. A label alone proves nothing, since Sum may be a season: the row's numbers must
/// also be that statistic of the rows above it, counted from the top or from an earlier summary.
/// </summary>
internal sealed class SummaryRows(Sheet sheet, Header header, IReadOnlyList<DeclaredColumn> columns, bool? decimalComma)
{
    /// <summary>A label that failed so often is an ordinary value of its column.</summary>
    private const int MostFailures = 3;

    private const int FewestRowsUnderAnUnlabelledSum = 3;

    private readonly RowsAbove _above = new(sheet, PositionsOf(header, columns, column => column.IsNumeric), decimalComma);
    private readonly int[] _textPositions = PositionsOf(header, columns, column => !column.IsNumeric);
    private readonly HashSet<string> _declaredValues = new(
        columns.SelectMany(column => column.AllowedTexts),
        StringComparer.OrdinalIgnoreCase
    );
    private readonly Dictionary<string, int> _failures = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, SummaryRow> _found = [];
    private string[] _lastData = [];
    private bool _followsSummary;

    /// <summary>The last row so far, if that is all that it takes to be left out.</summary>
    private (int Line, string Reason)? _ifLast;

    /// <returns>The rows by their lines.</returns>
    public Dictionary<int, SummaryRow> Find()
    {
        while (sheet.Read())
        {
            var cells = sheet.Cells();
            var label = LabelIn(cells);
            if (label is null && cells.Count(cell => cell.Length > 0) <= 1 && !_above.HasNumbers())
            {
                continue;
            }

            _ifLast = null;
            _followsSummary = label is not null && IsSummary(label);
            if (!_followsSummary)
            {
                NoteUnlabelledSum(cells);
                _above.Add();
                _lastData = cells;
            }
        }

        if (_ifLast is var (line, reason))
        {
            _found[line] = LeftOut(reason);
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

    private static SummaryRow LeftOut(string reason) =>
        new(IsLeftOut: true, $"{reason}, and was left out. If it is data, set keep_totals = true in the stage.");

    private static string At(string[] cells, int position) => cells.ElementAtOrDefault(position) ?? "";

    /// <summary>The label in the first filled cell or under a column of text, if the row's other texts say nothing new.</summary>
    private SummaryLabel? LabelIn(string[] cells)
    {
        foreach (var position in _textPositions.Prepend(Array.FindIndex(cells, cell => cell.Length > 0)))
        {
            var text = At(cells, position);
            var label = _followsSummary || SummaryLabel.MayBeIn(text) ? SummaryLabel.Read(text) : null;
            if (label is null || !(label.CanStartASummary || _followsSummary) || _declaredValues.Contains(text))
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

    private bool IsSummary(SummaryLabel label)
    {
        var failures = _failures.GetValueOrDefault(label.Text);
        var quoted = CellText.Quote(label.Text);
        var hasEnoughRows = !label.IsEveryday || _above.Count >= FewestRowsUnderAnUnlabelledSum;
        if (failures < MostFailures && hasEnoughRows && _above.AreSummarisedBy(label))
        {
            _above.EndBlock();
            _found[sheet.Line] = LeftOut($"The row {quoted} looks like totals, since its numbers follow from the rows above");
            return true;
        }

        _failures[label.Text] = failures + 1;
        var isSuspect = label.IsPlainTotal || (label.IsBare && (_followsSummary || label.Statistic != Statistic.Sum));
        if (failures == 0 && isSuspect && !label.IsEveryday)
        {
            var message =
                $"The row {quoted} looks like totals, but was kept, since its numbers do not follow from the rows above. "
                + "Remove it with a correction, or set keep_totals = true if such rows are data.";
            _found[sheet.Line] = new SummaryRow(IsLeftOut: false, message);
        }

        // A total that was typed in goes out of date as rows are added.
        if (failures == 0 && label.IsPlainTotal && _above.Count > 0)
        {
            _ifLast = (sheet.Line, "The last row looks like totals");
        }

        return false;
    }

    private void NoteUnlabelledSum(string[] cells)
    {
        var isUnlabelled = _textPositions.Append(header.FirstPosition).All(position => At(cells, position).Length == 0);
        var followsNamedRow = At(_lastData, header.FirstPosition).Length > 0 && _above.Count >= FewestRowsUnderAnUnlabelledSum;
        if (isUnlabelled && followsNamedRow && _above.AddUpToThisRow())
        {
            _ifLast = (sheet.Line, "The last row holds the sums of the rows above");
        }
    }
}
