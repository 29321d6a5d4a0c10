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
                var length = Encoding.UTF8.GetBytes(levels[level], _text.AsSpan(_starts[level]));
                _starts[level + 1] = _starts[level] + length;
            }
        }
    }

    /// <summary>Binds <paramref name="count"/> rows to the parameters that start at a position and are a stride apart.</summary>
    /// <param name="holdsRowsBefore">Whether the statement still holds the batch before, so that an equal cell can stay.</param>
    public void Bind(nint statement, int position, int stride, int firstRow, int count, bool holdsRowsBefore)
    {
        if (_column is TextColumn texts)
        {
            var codes = texts.Codes;
            for (var row = firstRow; row < firstRow + count; row++, position += stride)
            {
                var isBoundAlready = holdsRowsBefore && codes[row] == codes[row - count];
                if (!isBoundAlready)
                {
                    BindLevel(statement, position, codes[row]);
                }
            }

            return;
        }

        var numbers = ((NumberColumn)_column).Values;
        var isInteger = _column.Type == ColumnType.Integer;
        for (var row = firstRow; row < firstRow + count; row++, position += stride)
        {
            var isBoundAlready = holdsRowsBefore && numbers[row] == numbers[row - count];
            if (!isBoundAlready)
            {
                BindNumber(statement, position, numbers[row], isInteger);
            }
        }
    }

    /// <summary>SQLite stores NaN as NULL.</summary>
    private static void BindNumber(nint statement, int position, double number, bool isInteger)
    {
        if (isInteger && double.IsFinite(number))
        {
            _ = BindInteger(statement, position, (long)number);
        }
        else
        {
            _ = BindReal(statement, position, number);
        }
    }

    private void BindLevel(nint statement, int position, int code)
    {
        if (code == TextColumn.MissingCode)
        {
            _ = BindReal(statement, position, double.NaN);
            return;
        }

        var length = _starts[code + 1] - _starts[code];
        fixed (byte* text = _text)
        {
            _ = BindText(statement, position, text + _starts[code], length, destructor: 0);
        }
    }

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_int64"), SuppressGCTransition]
    private static partial int BindInteger(nint statement, int position, long value);

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_double"), SuppressGCTransition]
    private static partial int BindReal(nint statement, int position, double value);

    [LibraryImport(Library, EntryPoint = "sqlite3_bind_text"), SuppressGCTransition]
    private static partial int BindText(nint statement, int position, byte* text, int length, nint destructor);
}
