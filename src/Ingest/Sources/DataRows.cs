using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;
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

    /// <summary>Words or dashes under columns of numbers: two such words, or else nothing under any other column.</summary>
    private bool IsUnits(RawRow row)
    {
        var filled = columns
            .Zip(row.Texts(), (column, text) => (Column: column, Text: text))
            .Where(cell => cell.Text is not ("" or "NA") && (cell.Column.IsNumeric || cell.Text != "-"))
            .ToList();
        var units = filled.FindAll(cell => cell.Column.IsNumeric && (cell.Text is "-" or "%" || cell.Text.Any(char.IsLetter)));
        var isUnits =
            units.Count > 0
            && columns.Count > 1
            && !filled.Exists(cell => char.IsDigit(cell.Text[0]))
            && (units.Count == filled.Count || units.Count(cell => !cell.Column.MeansMissing(cell.Text)) > 1);
        if (isUnits)
        {
            LeaveOut(Severity.Warning, row, "The row under the header looks like units");
        }

        return isUnits;
    }

    private void LeaveOut(Severity severity, RawRow row, string reason) =>
        findings.Add(new Finding(severity, "row left out", $"{reason}, and was left out.", sheet.File.Path, row.Line));
}
