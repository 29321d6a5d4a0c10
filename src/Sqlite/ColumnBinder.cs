using System.Runtime.InteropServices;
using System.Text;
using Quadrat.Core.Tables;

namespace Quadrat.Sqlite;

/// <summary>
/// Binds one column's cells to a statement that inserts many rows. It calls SQLite directly, since the managed wrapper's
/// handle counting and text copying cost as much as the insert itself.
/// </summary>
internal sealed unsafe partial class ColumnBinder
{
    public const string Library = "e_sqlite3";

    private readonly Column _column;
    private readonly int[] _starts = [];
    private readonly byte[] _text = [];

    public ColumnBinder(Column column)
    {
        _column = column;
        if (column is TextColumn { Levels: var levels })
        {
            // Pinned, so that SQLite can read the levels in place; one byte longer, so that empty text has an address.
            _text = GC.AllocateUninitializedArray<byte>(levels.Sum(Encoding.UTF8.GetByteCount) + 1, pinned: true);
            _starts = new int[levels.Count + 1];
            for (var level = 0; level < levels.Count; level++)
            {
                _starts[level + 1] = _starts[level] + Encoding.UTF8.GetBytes(levels[level], _text.AsSpan(_starts[level]));
            }
        }
    }

    /// <summary>Binds <paramref name="count"/> rows to the parameters that start at a position and are a stride apart.</summary>
    /// <param name="holdsRowsBefore">Whether the statement still holds the batch before, so that an equal cell can stay.</param>
    public void Bind(nint statement, int position, int stride, int firstRow, int count, bool holdsRowsBefore)
    {
        var numbers = _column is NumberColumn numeric ? numeric.Values : [];
        var codes = _column is TextColumn texts ? texts.Codes : [];
        var isInteger = _column.Type == ColumnType.Integer;
        for (var row = firstRow; row < firstRow + count; row++, position += stride)
        {
            if (numbers.IsEmpty && !(holdsRowsBefore && codes[row] == codes[row - count]))
            {
                BindLevel(statement, position, codes[row]);
            }
            else if (codes.IsEmpty && !(holdsRowsBefore && numbers[row] == numbers[row - count]))
            {
                // SQLite stores NaN as NULL.
                _ =
                    isInteger && double.IsFinite(numbers[row])
                        ? BindInteger(statement, position, (long)numbers[row])
                        : BindReal(statement, position, numbers[row]);
            }
        }
    }

    private void BindLevel(nint statement, int position, int code)
    {
        fixed (byte* text = _text)
        {
            _ =
                code == TextColumn.MissingCode
                    ? BindReal(statement, position, double.NaN)
                    : BindText(statement, position, text + _starts[code], _starts[code + 1] - _starts[code], destructor: 0);
        }
    }

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_int64"), SuppressGCTransition]
    private static partial int BindInteger(nint statement, int position, long value);

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_double"), SuppressGCTransition]
    private static partial int BindReal(nint statement, int position, double value);

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_text"), SuppressGCTransition]
    private static partial int BindText(nint statement, int position, byte* text, int length, nint destructor);
}
