using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Findings;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>Tells a sheet's data from what else people put in it: blank rows, units, repeated headers and totals.</summary>
internal sealed partial class DataRows(Sheet sheet, Header header, IReadOnlyList<DeclaredColumn> columns, FindingList findings)
{
    private readonly RowShapes? _shapes = sheet.Separator is null ? null : new RowShapes(sheet, header, findings);
    private readonly int[] _positions = header.Positions;
    private readonly int _labelColumn = Array.IndexOf(header.Positions, header.FirstPosition);

    /// <summary>Each row of data. The same object is filled again for the next.</summary>
    public IEnumerable<RawRow> Read()
    {
        var (row, totals) = (new RawRow(columns.Count), default(RawRow));
        for (var isFirst = true; sheet.Read();)
        {
            if (!Fill(row) || _shapes?.Check(row) == false || IsRepeatedHeader(row) || (isFirst && IsUnits(row)))
            {
                continue;
            }

            // Only the last row can be a row of totals, so one that looks like it waits for the next.
            if (totals is not null)
            {
                yield return totals;
                totals = null;
            }

            if (!isFirst && IsTotalsLabel(_labelColumn < 0 ? sheet[header.FirstPosition] : row[_labelColumn]))
            {
                (totals, row) = (row, new RawRow(columns.Count));
                continue;
            }

            isFirst = false;
            yield return row;
        }

        if (totals is not null)
        {
            LeaveOut(Severity.Warning, totals, "The last row looks like totals");
        }

        _shapes?.Finish();
    }

    [GeneratedRegex("^((grand )?totals?|sum):?$", RegexOptions.IgnoreCase)]
    private static partial Regex TotalsLabel { get; }

    // The test of the second letter spares nearly every row the pattern.
    private static bool IsTotalsLabel(ReadOnlySpan<char> cell) =>
        cell is [_, 'o' or 'O' or 'r' or 'R' or 'u' or 'U', ..] && TotalsLabel.IsMatch(cell);

    /// <returns>False for a row with nothing in it, or with only the fence that text copied from Markdown has.</returns>
    private bool Fill(RawRow row)
    {
        row.Start(sheet.Line);
        for (var index = 0; index < _positions.Length; index++)
        {
            var (position, isPresent) = (_positions[index], _positions[index] != Header.Absent);
            row.Set(index, isPresent ? sheet[position] : [], isPresent && sheet.IsTyped(position));
        }

        return !(row.IsBlank && sheet.IsBlankFrom(0)) && !(sheet.Width == 1 && sheet[0] is "```");
    }

    private bool IsRepeatedHeader(RawRow row)
    {
        for (var index = 0; index < _positions.Length; index++)
        {
            if (_positions[index] != Header.Absent && !row[index].SequenceEqual(header.Headings[_positions[index]]))
            {
                return false;
            }
        }

        LeaveOut(Severity.Note, row, "This row repeats the header");
        return true;
    }

    /// <summary>
    /// No cell starts with a digit, and there are words under two columns of numbers, or under one and nowhere else.
    /// </summary>
    private bool IsUnits(RawRow row)
    {
        var filled = columns.Zip(row.Texts())
            .Where(cell => cell.Second.Length > 0 && !cell.First.Missing.Contains(cell.Second)).ToList();
        var units = filled.Count(
            cell => cell.First.IsNumeric && cell.Second.Any(character => char.IsLetter(character) || character == '%'));
        var isUnits = !filled.Exists(cell => char.IsDigit(cell.Second[0]))
            && (units > 1 || (units == 1 && filled.Count == 1 && columns.Count > 1));
        if (isUnits)
        {
            LeaveOut(Severity.Warning, row, "The row under the header looks like units");
        }

        return isUnits;
    }

    private void LeaveOut(Severity severity, RawRow row, string reason) =>
        findings.Add(new Finding(severity, "row left out", $"{reason}, and was left out.", sheet.File.Path, row.Line));
}
