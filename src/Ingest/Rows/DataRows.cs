using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Rows;

/// <summary>
/// Tells a sheet's data from what else people put in it: blank rows, units, remarks, repeated headers and totals.
/// </summary>
/// <param name="place">The sheet as findings name it.</param>
internal sealed class DataRows(Sheet sheet, Header header, Source source, RowCells cells, string place, FindingList findings)
{
    private const int MostRowsOfUnits = 3;

    private readonly RowShapes? _shapes = sheet.Separator is null
        ? null
        : new RowShapes(sheet, header, place, source.BadRows, findings);
    private readonly Remarks _remarks = new(sheet, header, source.Columns);
    private readonly int[] _positions = header.Layouts[0].Positions;
    private readonly int _firstColumn = Array.IndexOf(header.Layouts[0].Positions, header.FirstPosition);
    private readonly bool _isSpaced = sheet.Separator == ' ';
    private bool _hasData;
    private bool _hasUnreadLabel;
    private bool _hasFirstCells;
    private bool _lastRowLacksFirstCell;
    private Finding? _endMark;
    private int _rowsOfUnits;
    private int _lastDataLine = header.Line;

    /// <summary>A row that a correction names is data, whatever it looks like.</summary>
    public Corrector? Corrector { get; init; }

    /// <summary>By line, the rows that an earlier pass found to be totals or to look like them.</summary>
    public Dictionary<int, SummaryRow>? Summaries { get; init; }

    /// <summary>Whether a first column that is not read has a label such as Total, or the last row lacks its label.</summary>
    public bool MayHoldSummaries => _hasUnreadLabel || (_hasFirstCells && _lastRowLacksFirstCell);

    /// <summary>Each row of data. The same objects are filled again for the next.</summary>
    public IEnumerable<RawRow> Read()
    {
        RawRow[] rows = [.. header.Layouts.Select(layout => new RawRow(layout))];
        while (sheet.Read())
        {
            if (!FillIfData(rows[0]))
            {
                continue;
            }

            yield return rows[0];
            for (var index = 1; index < rows.Length; index++)
            {
                cells.Fill(rows[index]);
                yield return rows[index];
            }
        }

        _shapes?.Finish();
        if (_endMark?.Line == _lastDataLine && !source.KeepsTotals)
        {
            findings.Add(_endMark);
        }
    }

    private bool FillIfData(RawRow row)
    {
        // A sheet with no rows, such as a template, need not have a name that can be read.
        if (!_hasData && sheet.IsBlankFrom(0))
        {
            return false;
        }

        cells.Fill(row);
        var first = FirstCell(row);
        var lacksFirstCell = first.IsEmpty;
        var mayBeRemark = lacksFirstCell || _isSpaced || !char.IsLetterOrDigit(first[0]) || first.Contains(' ');
        if (mayBeRemark && (sheet.IsBlankFrom(0) || (sheet.Width == 1 && sheet[0] is "```")))
        {
            return false;
        }

        var isEndMark = EndMark.Is(first) && sheet.IsBlankFrom(header.FirstPosition + 1) && header.Headings.Length > 1;
        if (WhyNotData(row, mayBeRemark, isEndMark) is var (severity, reason) && Corrector?.Concerns(row) != true)
        {
            findings.Add(new Finding(severity, "row left out", reason, place, row.Line));
            return false;
        }

        if (isEndMark && Corrector?.Concerns(row) != true)
        {
            NoteEndMark(row);
        }

        _hasData = true;
        _lastDataLine = row.Line;
        _hasFirstCells |= !lacksFirstCell;
        _lastRowLacksFirstCell = lacksFirstCell;
        _hasUnreadLabel = _hasUnreadLabel || (_firstColumn < 0 && SummaryLabel.SuggestsSummaries(FirstCell(row)));
        var isRemoved = sheet.Width != header.Headings.Length && Corrector?.Removes(row) == true && !sheet.HasRunawayQuote;
        return isRemoved || _shapes?.Check(row) != false;
    }

    private ReadOnlySpan<char> FirstCell(RawRow row) => _firstColumn < 0 ? sheet[header.FirstPosition] : row[_firstColumn];

    /// <summary>END may be a tag or a place with nothing measured, so the row stays, with a warning if it is the last.</summary>
    private void NoteEndMark(RawRow row)
    {
        var message =
            $"The last row, {CellText.Quote(new string(FirstCell(row)))}, looks like an end mark, but was kept, "
            + "since it could be a name. Remove it with a correction, or set keep_totals = true if it is data.";
        _endMark = new Finding(Severity.Warning, "row like an end mark", message, place, row.Line);
    }

    private (Severity Severity, string Reason)? WhyNotData(RawRow row, bool mayBeRemark, bool isEndMark)
    {
        if (IsRepeatedHeader(row))
        {
            return (Severity.Note, "This row repeats the header, and was left out.");
        }

        if (mayBeRemark && _remarks.Judge(standsApart: sheet.Line > _lastDataLine + 1) is { } remark)
        {
            return remark;
        }

        // Where numbers or dates belong, the word cannot be a name.
        if (isEndMark && _firstColumn >= 0 && source.Columns[_firstColumn].Type != CellType.Text && _hasData)
        {
            return (
                Severity.Warning,
                $"The row {CellText.Quote(row.Text(_firstColumn))} looks like an end mark, and was left out."
            );
        }

        if (!_hasData && !source.HasHeader && sheet.Width == 1 && header.Headings.Length > 1)
        {
            return (Severity.Note, "This line above the data looks like a title, and was left out.");
        }

        if (!_hasData && source.HasHeader && IsUnits())
        {
            _rowsOfUnits++;
            var severity = _rowsOfUnits <= header.RowsOfUnits ? Severity.Note : Severity.Warning;
            return (severity, "The row under the header looks like units, and was left out.");
        }

        if (Summaries is null || !Summaries.TryGetValue(row.Line, out var summary))
        {
            return null;
        }

        if (!summary.IsLeftOut && Corrector?.Concerns(row) != true)
        {
            findings.Add(new Finding(Severity.Warning, "row like totals", summary.Message, place, row.Line));
        }

        return summary.IsLeftOut ? (Severity.Warning, summary.Message) : null;
    }

    private bool IsUnits()
    {
        var isDeclared = _rowsOfUnits < header.RowsOfUnits && sheet.Line <= header.Line + header.RowsOfUnits;
        var present = source.Columns.Zip(_positions).Where(cell => cell.Second != Header.Absent);
        List<UnitRows.Cell> filled = [.. present.Select(cell => new UnitRows.Cell(cell.First, new string(sheet[cell.Second])))];
        return (isDeclared && !char.IsAsciiDigit(sheet[0] is [var start, ..] ? start : ' '))
            || (_rowsOfUnits < MostRowsOfUnits && UnitRows.LookLikeUnits(filled, isFirstRow: _rowsOfUnits == 0));
    }

    private bool IsRepeatedHeader(RawRow row)
    {
        for (var index = 0; index < _positions.Length; index++)
        {
            var position = _positions[index];
            if (position == Header.Absent)
            {
                continue;
            }

            var cell = header.TimePositions[index] == Header.Absent ? row[index] : sheet[position];
            if (!cell.SequenceEqual(header.Headings[position]))
            {
                return false;
            }
        }

        return true;
    }
}
