using Quadrat.Core.Problems;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Rows;

/// <summary>Reports the rows of a text file whose cells may stand in the wrong columns.</summary>
/// <param name="place">The file, as findings name it.</param>
/// <param name="badRows">How gravely to take such a row.</param>
internal sealed class RowShapes(Sheet sheet, Header header, string place, Severity badRows, FindingList findings)
{
    private readonly int _namedWidth = header.LastPosition + 1;
    private readonly int _lastColumn = Array.IndexOf(header.Layouts[0].Positions, header.LastPosition);
    private readonly List<(int Line, int Width)> _shortRows = [];
    private int _narrowestFullRow = int.MaxValue;
    private bool _writesEmptyLastCells;

    private string Separator =>
        sheet.Separator switch
        {
            '\t' => "a tab",
            ' ' => "a space",
            var other => $"\"{other}\"",
        };

    /// <returns>False if the current row is past reading.</returns>
    public bool Check(RawRow row)
    {
        var width = sheet.Width;
        if (sheet.HasRunawayQuote)
        {
            var treatment = badRows == Severity.Error ? "" : ", which were all left out";
            Report(
                badRows,
                sheet.Line,
                $"A quote (\") opens a cell and takes in the lines below{treatment}. Close it or remove it."
            );
            return false;
        }

        if (sheet.HasOpenQuote)
        {
            const string Message =
                "A quote (\") opens a cell and takes in the lines below, so each was read by itself. Close it or remove it.";
            Report(badRows, sheet.Line, Message);
        }

        if (width > header.Headings.Length && !CheckSurplus(width))
        {
            return false;
        }

        if (width < _namedWidth)
        {
            _shortRows.Add((sheet.Line, width));
        }
        else
        {
            _narrowestFullRow = Math.Min(_narrowestFullRow, width);
            _writesEmptyLastCells =
                _writesEmptyLastCells || (_lastColumn < 0 ? sheet[header.LastPosition] : row[_lastColumn]).IsEmpty;
        }

        return true;
    }

    /// <summary>
    /// Some programs leave off the empty cells that end a row. Otherwise a short row has lost a cell, or was cut off.
    /// </summary>
    public void Finish()
    {
        if (_shortRows.Count > 1 && !_writesEmptyLastCells)
        {
            Report(
                Severity.Warning,
                _shortRows[0].Line,
                $"This row and {_shortRows.Count - 1:N0} more end before the header does. "
                    + "The cells that they lack were read as missing."
            );
            return;
        }

        foreach (var (line, width) in _shortRows)
        {
            Report(
                badRows,
                line,
                $"The row has {width} {(width == 1 ? "cell" : "cells")}, but the header has {_namedWidth}. "
                    + "Add the separators that it lacks, remove it if it is a note, or copy the file again if it was cut short."
            );
        }
    }

    /// <summary>
    /// An empty cell too many may be a stray separator, or a decimal comma that pushed an empty last cell along.
    /// </summary>
    private bool CheckSurplus(int width)
    {
        if (sheet[header.Headings.Length] is ['#', ' ', ..])
        {
            // The row ends in a comment.
            return true;
        }

        var isEmpty = sheet.IsBlankFrom(header.Headings.Length);
        if (!isEmpty || width > _narrowestFullRow)
        {
            Report(
                isEmpty ? Severity.Warning : badRows,
                sheet.Line,
                $"The row has {width} cells, but the header has {header.Headings.Length}. "
                    + $"Put quotes around any cell that holds {Separator}."
            );
        }

        return isEmpty || badRows != Severity.Error;
    }

    private void Report(Severity severity, int line, string message) =>
        findings.Add(new Finding(severity, "misshapen row", message, place, line));
}
