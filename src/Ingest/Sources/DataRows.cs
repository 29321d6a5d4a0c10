using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Findings;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>The declared cells of one row.</summary>
internal sealed record RawRow(string[] Cells, bool[] IsStandard)
{
    public int Line { get; set; }

    /// <summary>The row is misshapen, so that its cells may be in the wrong columns.</summary>
    public bool IsShifted { get; set; }
}

/// <summary>Tells a sheet's data from what else people put in it, and reports rows of the wrong shape.</summary>
internal sealed partial class DataRows(Sheet sheet, Header header, IReadOnlyList<DeclaredColumn> columns, FindingList findings)
{
    private readonly int _namedWidth = Array.FindLastIndex(header.Headings, heading => heading.Length > 0) + 1;
    private readonly List<(int Line, int Width)> _shortRows = [];
    private bool _hasFullRowWithBlankEnd;

    /// <summary>Each row of data. The same object is filled again for the next.</summary>
    public IEnumerable<RawRow> Read()
    {
        var row = new RawRow(new string[columns.Count], new bool[columns.Count]);
        RawRow? totals = null;
        for (var isFirst = true; sheet.Read();)
        {
            if (!Fill(row) || IsRepeatedHeader(row) || (isFirst && IsUnits(row)))
            {
                continue;
            }

            // Only the last row can be a row of totals, so one that looks like it waits for the next.
            if (totals is not null)
            {
                yield return totals;
            }

            totals = !isFirst && IsTotals(row) ? row with { Cells = [.. row.Cells], IsStandard = [.. row.IsStandard] } : null;
            isFirst = false;
            if (totals is null)
            {
                yield return row;
            }
        }

        if (totals is not null)
        {
            Report(Severity.Warning, "row left out", totals.Line, "The last row looks like totals, and was left out.");
        }

        ReportShortRows();
    }

    [GeneratedRegex("^((grand )?totals?|sum):?$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalsLabel { get; }

    /// <returns>False for a row with nothing in it.</returns>
    private bool Fill(RawRow row)
    {
        var hasText = false;
        for (var index = 0; index < row.Cells.Length; index++)
        {
            var position = header.Positions[index];
            row.Cells[index] = position == Header.Absent ? "" : sheet[position];
            row.IsStandard[index] = position != Header.Absent && sheet.IsTyped(position);
            hasText |= row.Cells[index].Length > 0;
        }

        if ((!hasText && sheet.IsBlankFrom(0)) || (sheet.Width == 1 && sheet[0] == "```"))
        {
            return false;
        }

        row.Line = sheet.Line;
        row.IsShifted = sheet.Separator is not null && IsMisshapen();
        return true;
    }

    private bool IsMisshapen()
    {
        if (sheet.HasRunawayQuote)
        {
            Report(Severity.Error, "misshapen row", sheet.Line, "A quote (\") opens a cell and takes in the lines below. Close it or remove it.");
            return true;
        }

        if (sheet.Width > header.Headings.Length && !sheet.IsBlankFrom(header.Headings.Length))
        {
            Report(Severity.Error, "misshapen row", sheet.Line, $"The row has {sheet.Width} cells, but the header has {header.Headings.Length}. "
                + $"Put quotes around any cell that holds {(sheet.Separator == '\t' ? "a tab" : $"\"{sheet.Separator}\"")}.");
            return true;
        }

        if (sheet.Width < _namedWidth)
        {
            _shortRows.Add((sheet.Line, sheet.Width));
        }
        else if (!_hasFullRowWithBlankEnd && _shortRows.Count > 0)
        {
            _hasFullRowWithBlankEnd = sheet[_namedWidth - 1].Length == 0;
        }

        return false;
    }

    /// <summary>Some programs leave off every row's empty cells at the end. Otherwise a short row has lost a cell, or was cut off.</summary>
    private void ReportShortRows()
    {
        if (_shortRows.Count > 1 && !_hasFullRowWithBlankEnd)
        {
            Report(Severity.Warning, "misshapen row", _shortRows[0].Line,
                $"This row and {_shortRows.Count - 1:N0} more end before the header does. The cells that they lack were read as missing.");
            return;
        }

        foreach (var (line, width) in _shortRows)
        {
            Report(Severity.Error, "misshapen row", line, $"The row has {width} {(width == 1 ? "cell" : "cells")}, but the header has {_namedWidth}. "
                + "Add the separators that it lacks, remove it if it is a note, or copy the file again if it was cut short.");
        }
    }

    private bool IsRepeatedHeader(RawRow row)
    {
        for (var index = 0; index < row.Cells.Length; index++)
        {
            if (header.Positions[index] != Header.Absent && row.Cells[index] != header.HeadingOf(index))
            {
                return false;
            }
        }

        Report(Severity.Note, "row left out", row.Line, "This row repeats the header, and was left out.");
        return true;
    }

    /// <summary>No digit in the whole row, and a word under most columns of numbers.</summary>
    private bool IsUnits(RawRow row)
    {
        var underNumbers = columns.Zip(row.Cells).Where(cell => cell.First.IsNumeric).ToList();
        var words = underNumbers.Count(cell => cell.Second.Any(char.IsLetter) && !cell.First.Missing.Contains(cell.Second));
        var isUnits = words > 0 && row.Cells.All(cell => cell.Length == 0 || !char.IsDigit(cell[0]))
            && (words > 1 || columns.Zip(row.Cells).All(cell => cell.First.IsNumeric || cell.Second.Length == 0) && columns.Count > 1);
        if (isUnits)
        {
            Report(Severity.Warning, "row left out", row.Line, "The row under the header looks like units, and was left out.");
        }

        return isUnits;
    }

    private bool IsTotals(RawRow row) => (Array.IndexOf(header.Positions, 0) is >= 0 and var first ? row.Cells[first] : sheet[0])
        is ['T' or 't' or 'G' or 'g' or 'S' or 's', not (>= '0' and <= '9'), ..] label && TotalsLabel.IsMatch(label);

    private void Report(Severity severity, string rule, int line, string message) =>
        findings.Add(new Finding(severity, rule, message, sheet.File.Path, line));
}
