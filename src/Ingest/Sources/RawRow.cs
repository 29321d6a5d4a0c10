using System.Runtime.CompilerServices;
using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.Sources;

/// <summary>
/// The text of one row's declared cells. They share a buffer, since a string for each would cost more than parsing it.
/// </summary>
internal sealed class RawRow(RowLayout layout)
{
    private readonly (int Start, int Length, CellOrigin Origin)[] _cells = new (int, int, CellOrigin)[layout.Positions.Length];
    private char[] _text = new char[256];
    private int _used;

    public int Line { get; private set; }

    public RowLayout Layout { get; } = layout;

    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_text, _cells[column].Start, _cells[column].Length);
    }

    public CellOrigin Origin(int column) => _cells[column].Origin;

    public string Text(int column) => new(this[column]);

    public void Start(int line)
    {
        Line = line;
        _used = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int column, ReadOnlySpan<char> text, CellOrigin origin)
    {
        if (_used + text.Length > _text.Length)
        {
            Array.Resize(ref _text, 2 * (_used + text.Length));
        }

        text.CopyTo(_text.AsSpan(_used));
        _cells[column] = (_used, text.Length, origin);
        _used += text.Length;
    }
}
