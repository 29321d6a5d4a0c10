using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// A matrix held as panels one 512-bit register tall, each over only the columns where it is not zero. A panel stays in
/// the first-level cache while it multiplies six vectors at a time, whose sums stay in registers.
/// </summary>
internal sealed class BandedMatrix<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int TileVectors = 6;

    // While a tile reads a 64-byte column of this panel, it fetches a quarter as much of the next from memory.
    private const int BytesFetchedAhead = 16;

    // The pool rounds a length up to a power of two and keeps what it gets back, which for larger matrices wastes too much.
    private const int MostPooledCells = 1 << 22;

    private readonly Panel[] _panels;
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
        var length = _panels[^1].Start + _panels[^1].Columns * PanelRows + Bins<T>.MostPadding;
        _cells = length <= MostPooledCells ? ArrayPool<T>.Shared.Rent(length) : new T[length];
        _padding = Bins<T>.Padding(_cells);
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
    public int BatchLength(int vectors) => RoundUp(vectors, TileVectors) * Stride;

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
                MultiplyOne(columns, batch.Slice(panel.FirstColumn, panel.Columns)).StoreUnsafe(ref products[index * PanelRows]);
                continue;
            }

            var ahead = AddressOf(columns) + columns.Length * Vector512<byte>.Count;
            for (var tile = 0; tile < length; tile += TileVectors * stride, ahead += columns.Length * BytesFetchedAhead)
            {
                ref var inputs = ref MemoryMarshal.GetReference(batch[(tile + panel.FirstColumn)..]);
                MultiplyTile(columns, ref inputs, ref products[tile + index * PanelRows], (nuint)stride, ahead);
            }
        }
    }

    /// <summary>One vector alone would waste most of a tile. Two sums keep each addition from waiting for the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<T> MultiplyOne(ReadOnlySpan<Vector512<T>> columns, ReadOnlySpan<T> inputs)
    {
        var even = Vector512<T>.Zero;
        var odd = Vector512<T>.Zero;
        var column = 0;
        for (; column + 1 < columns.Length; column += 2)
        {
            even = MultiplyAdd(columns[column], inputs[column], even);
            odd = MultiplyAdd(columns[column + 1], inputs[column + 1], odd);
        }

        return column < columns.Length ? MultiplyAdd(columns[column], inputs[column], even + odd) : even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile(ReadOnlySpan<Vector512<T>> columns, ref T inputs, ref T products, nuint stride, nint ahead)
    {
        Vector512<T> sum0 = default,
            sum1 = default,
            sum2 = default,
            sum3 = default,
            sum4 = default,
            sum5 = default;
        foreach (var column in columns)
        {
            sum0 = MultiplyAdd(column, inputs, sum0);
            sum1 = MultiplyAdd(column, Unsafe.Add(ref inputs, stride), sum1);
            sum2 = MultiplyAdd(column, Unsafe.Add(ref inputs, 2 * stride), sum2);
            sum3 = MultiplyAdd(column, Unsafe.Add(ref inputs, 3 * stride), sum3);
            sum4 = MultiplyAdd(column, Unsafe.Add(ref inputs, 4 * stride), sum4);
            sum5 = MultiplyAdd(column, Unsafe.Add(ref inputs, 5 * stride), sum5);
            inputs = ref Unsafe.Add(ref inputs, 1);
            Prefetch(ahead += BytesFetchedAhead);
        }

        sum0.StoreUnsafe(ref products);
        sum1.StoreUnsafe(ref products, stride);
        sum2.StoreUnsafe(ref products, 2 * stride);
        sum3.StoreUnsafe(ref products, 3 * stride);
        sum4.StoreUnsafe(ref products, 4 * stride);
        sum5.StoreUnsafe(ref products, 5 * stride);
    }

    // The fused instruction has no generic form; the test of T is compiled away.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> MultiplyAdd(Vector512<T> column, T factor, Vector512<T> sum) =>
        typeof(T) == typeof(float)
            ? Vector512.MultiplyAddEstimate(column.AsSingle(), Vector512.Create(factor).AsSingle(), sum.AsSingle()).As<float, T>()
            : Vector512
                .MultiplyAddEstimate(column.AsDouble(), Vector512.Create(factor).AsDouble(), sum.AsDouble())
                .As<double, T>();

    // Only a hint: an address that is stale, or past the end, does no harm.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(nint address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1((void*)address);
        }
    }

    private static unsafe nint AddressOf(ReadOnlySpan<Vector512<T>> columns) =>
        (nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(columns));

    private static Panel[] LayOut(IReadOnlyList<(int First, int Last)> bands, int count)
    {
        var panels = new Panel[count];
        for (var column = 0; column < bands.Count; column++)
        {
            var (firstRow, lastRow) = bands[column];
            for (var index = firstRow / PanelRows; index * PanelRows <= lastRow; index++)
            {
                var first = panels[index].Columns == 0 ? column : panels[index].FirstColumn;
                panels[index] = new Panel(first, column - first + 1, 0);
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

    private readonly record struct Panel(int FirstColumn, int Columns, int Start);
}
