using System.Runtime.CompilerServices;

namespace Quadrat.Ingest.Sources;

/// <summary>
/// The text of one row's declared cells. They share a buffer, since a string for each would cost more than parsing it.
/// </summary>
internal sealed class RawRow(int columns)
{
    private readonly (int Start, int Length, bool IsStandard)[] _cells = new (int, int, bool)[columns];
    private char[] _text = new char[256];
    private int _used;

    public int Line { get; private set; }

    public bool IsBlank => _used == 0;

    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_text, _cells[column].Start, _cells[column].Length);
    }

    /// <summary>Whether the cell is in the standard form of a number or date, whatever the file's habits.</summary>
    public bool IsStandard(int column) => _cells[column].IsStandard;

    public string Text(int column) => new(this[column]);

    public string[] Texts() => [.. Enumerable.Range(0, _cells.Length).Select(Text)];

    public void Start(int line) => (Line, _used) = (line, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int column, ReadOnlySpan<char> text, bool isStandard)
    {
        if (_used + text.Length > _text.Length)
        {
            Array.Resize(ref _text, 2 * (_used + text.Length));
        }

        text.CopyTo(_text.AsSpan(_used));
        _cells[column] = (_used, text.Length, isStandard);
        _used += text.Length;
    }
}
