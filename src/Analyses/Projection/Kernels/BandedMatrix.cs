using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// A matrix held as panels one 512-bit register tall, each over only the columns where it is not zero. A panel stays in
/// the first-level cache while it multiplies six vectors at a time, whose sums stay in registers.
/// </summary>
internal sealed class BandedMatrix<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // The pool rounds a length up to a power of two and keeps what it gets back, which for larger matrices wastes too much.
    private const int MostPooledCells = 1 << 22;

    private readonly RowPanel[] _panels;
    private readonly int _padding;
    private T[] _cells;

    /// <param name="bands">The first and last row that is not zero, for each column.</param>
    /// <param name="writeColumn">Writes those rows of a column into zeros.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BandedMatrix(int rows, IReadOnlyList<(int First, int Last)> bands, Action<int, Span<double>> writeColumn)
    {
        Rows = rows;
        Columns = bands.Count;
        Stride = RoundUp(Math.Max(Rows, Columns), PanelRows);
        _panels = LayOut(bands, RoundUp(Rows, PanelRows) / PanelRows);
        var length = _panels[^1].Start + _panels[^1].Columns * PanelRows + BinArithmetic<T>.MostPadding;
        _cells = length <= MostPooledCells ? ArrayPool<T>.Shared.Rent(length) : new T[length];
        _padding = BinArithmetic<T>.Padding(_cells);
        Array.Clear(_cells, 0, length);
        var exact = new double[Stride];
        var rounded = new T[Stride];
        for (var column = 0; column < Columns; column++)
        {
            var from = bands[column].First / PanelRows * PanelRows;
            var to = RoundUp(bands[column].Last + 1, PanelRows);
            exact.AsSpan(from..to).Clear();
            writeColumn(column, exact);
            TensorPrimitives.ConvertTruncating<double, T>(exact.AsSpan(from..to), rounded.AsSpan(from..to));
            for (var row = from; row < to; row += PanelRows)
            {
                Vector512.Create(rounded, row).CopyTo(_cells, IndexOf(row, column));
            }
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public long Bytes => (long)_cells.Length * Unsafe.SizeOf<T>();

    /// <summary>The distance between the starts of neighbouring vectors in a batch.</summary>
    public int Stride { get; }

    private static int PanelRows => Vector512<T>.Count;

    /// <summary>The room that a batch of vectors needs, padding included.</summary>
    public int BatchLength(int vectors) => RoundUp(vectors, PanelProduct<T>.TileVectors) * Stride;

    public BandedMatrix<T> Transposed()
    {
        var bands = Enumerable
            .Range(0, Rows)
            .Select(row => _panels[row / PanelRows])
            .Select(panel => (First: panel.FirstColumn, Last: panel.FirstColumn + panel.Columns - 1))
            .ToArray();
        return new BandedMatrix<T>(Columns, bands, (row, cells) =>
        {
            for (var column = bands[row].First; column <= bands[row].Last; column++)
            {
                cells[column] = double.CreateTruncating(_cells[IndexOf(row, column)]);
            }
        });
    }

    /// <summary>Hands the cells on to the next matrix, which saves the system from mapping fresh memory for each.</summary>
    public void Dispose()
    {
        if (_cells.Length <= MostPooledCells)
        {
            ArrayPool<T>.Shared.Return(_cells);
        }

        _cells = [];
    }

    /// <summary>Multiplies every vector of a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<T> batch, Span<T> products, int vectors)
    {
        var length = BatchLength(vectors);
        var stride = Stride;
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(batch.Length, products.Length), length);
        for (var index = 0; index < _panels.Length; index++)
        {
            var panel = _panels[index];
            var columns = MemoryMarshal.Cast<T, Vector512<T>>(_cells.AsSpan(_padding + panel.Start, panel.Columns * PanelRows));
            if (vectors == 1)
            {
                var product = PanelProduct<T>.MultiplyOne(columns, batch.Slice(panel.FirstColumn, panel.Columns));
                product.StoreUnsafe(ref products[index * PanelRows]);
                continue;
            }

            var ahead = PanelProduct<T>.AddressAfter(columns);
            for (var tile = 0; tile < length; tile += PanelProduct<T>.TileVectors * stride)
            {
                ref var inputs = ref MemoryMarshal.GetReference(batch[(tile + panel.FirstColumn)..]);
                PanelProduct<T>.MultiplyTile(columns, ref inputs, ref products[tile + index * PanelRows], (nuint)stride, ahead);
                ahead += columns.Length * PanelProduct<T>.BytesFetchedAhead;
            }
        }
    }

    /// <summary>Finds the columns that each panel spans, and then where its cells start.</summary>
    private static RowPanel[] LayOut(IReadOnlyList<(int First, int Last)> bands, int count)
    {
        var panels = new RowPanel[count];
        for (var column = 0; column < bands.Count; column++)
        {
            var (firstRow, lastRow) = bands[column];
            for (var index = firstRow / PanelRows; index * PanelRows <= lastRow; index++)
            {
                var first = panels[index].Columns == 0 ? column : panels[index].FirstColumn;
                panels[index] = new RowPanel(first, column - first + 1, 0);
            }
        }

        for (var index = 1; index < count; index++)
        {
            panels[index] = panels[index] with { Start = panels[index - 1].Start + panels[index - 1].Columns * PanelRows };
        }

        return panels;
    }

    private static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    private int IndexOf(int row, int column)
    {
        var panel = _panels[row / PanelRows];
        return _padding + panel.Start + (column - panel.FirstColumn) * PanelRows + row % PanelRows;
    }

    /// <summary>A register's height of rows, over a run of columns whose cells lie together from a start.</summary>
    private readonly record struct RowPanel(int FirstColumn, int Columns, int Start);
}
