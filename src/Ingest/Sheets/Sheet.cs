using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sheets;

/// <summary>The rows of a text file or worksheet as untyped cells, read once from the top.</summary>
internal abstract class Sheet(InputFile file) : IDisposable
{
    public InputFile File { get; } = file;

    /// <summary>The line or worksheet row on which the current row starts, counted from 1.</summary>
    public int Line { get; protected set; }

    public int Width { get; protected set; }

    /// <summary>An upper bound on the number of rows, so that columns need not grow.</summary>
    public abstract int MostRows { get; }

    /// <summary>The character between cells; null in a workbook.</summary>
    public virtual char? Separator => null;

    /// <summary>The worksheet's name, or a text file's in an archive of several; otherwise null.</summary>
    public virtual string? Name => null;

    /// <summary>A doubt about the file as a whole.</summary>
    public virtual Finding? Caveat => null;

    /// <summary>Whether the current row holds a quote that takes in the rows below it.</summary>
    public virtual bool HasRunawayQuote => false;

    /// <summary>Whether the current row was ended at its line's end, though a quote in it is still open.</summary>
    public virtual bool HasOpenQuote => false;

    public abstract bool Read();

    /// <summary>A cell of the current row, trimmed; empty past the row's end. It is valid until another is asked for.</summary>
    public ReadOnlySpan<char> this[int position] => position < Width ? CellText.Trim(Cell(position)) : [];

    /// <summary>Whether a workbook stored the cell as a number or date, so that its text here is in the standard form.</summary>
    public virtual bool IsTyped(int position) => false;

    /// <summary>Whether a workbook shows the cell as a percentage: 25% where its text here is 0.25.</summary>
    public virtual bool IsPercentage(int position) => false;

    /// <summary>The cell for a column of text: a workbook's number with its format, such as T007 for 7.</summary>
    public virtual ReadOnlySpan<char> Shown(int position) => this[position];

    public string[] Cells() => [.. Enumerable.Range(0, Width).Select(position => new string(this[position]))];

    public bool IsBlankFrom(int first)
    {
        for (var position = first; position < Width; position++)
        {
            if (this[position].Length > 0)
            {
                return false;
            }
        }

        return true;
    }

    public abstract void Dispose();

    protected abstract ReadOnlySpan<char> Cell(int position);
}
