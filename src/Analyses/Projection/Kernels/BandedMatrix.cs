using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// A square matrix held as panels of eight rows, each over only the columns where it is not zero. A panel stays in the
/// first-level cache while it multiplies six vectors at a time, whose 8 × 6 sums stay in registers.
/// </summary>
public sealed class BandedMatrix
{
    private const int PanelRows = 8;
    private const int TileVectors = 6;

    private readonly int[] _firstColumn;
    private readonly double[][] _panels;

    /// <param name="bands">The first and last row that is not zero, for each column.</param>
    /// <param name="writeColumn">Writes those rows of a column into zeros.</param>
    public BandedMatrix(IReadOnlyList<(int First, int Last)> bands, Action<int, Span<double>> writeColumn)
    {
        Order = bands.Count;
        _firstColumn = [.. Enumerable.Repeat(Order, Stride / PanelRows)];
        var widths = new int[_firstColumn.Length];
        for (var column = 0; column < Order; column++)
        {
            for (var panel = bands[column].First / PanelRows; panel <= bands[column].Last / PanelRows; panel++)
            {
                _firstColumn[panel] = Math.Min(_firstColumn[panel], column);
                widths[panel] = column - _firstColumn[panel] + 1;
            }
        }

        _panels = [.. widths.Select(width => new double[width * PanelRows])];
        var cells = new double[Stride];
        for (var column = 0; column < Order; column++)
        {
            Array.Clear(cells);
            writeColumn(column, cells);
            for (var panel = bands[column].First / PanelRows; panel <= bands[column].Last / PanelRows; panel++)
            {
                Vector512.Create(cells, panel * PanelRows).CopyTo(_panels[panel], (column - _firstColumn[panel]) * PanelRows);
            }
        }
    }

    public int Order { get; }

    /// <summary>The distance between the starts of neighbouring vectors in a batch.</summary>
    public int Stride => RoundUp(Order, PanelRows);

    public double this[int row, int column] =>
        (column - _firstColumn[row / PanelRows]) * PanelRows + row % PanelRows is var index
        && (uint)index < _panels[row / PanelRows].Length ? _panels[row / PanelRows][index] : 0;

    /// <summary>The room that a batch of vectors needs, padding included.</summary>
    public int BatchLength(int vectors) => RoundUp(vectors, TileVectors) * Stride;

    public BandedMatrix Transposed()
    {
        var bands = Enumerable.Range(0, Order).Select(row => row / PanelRows)
            .Select(panel => _panels[panel].Length == 0 ? (0, 0)
                : (_firstColumn[panel], _firstColumn[panel] + _panels[panel].Length / PanelRows - 1))
            .ToArray<(int First, int Last)>();
        return new BandedMatrix(bands, (row, cells) =>
        {
            for (var column = bands[row].First; column <= bands[row].Last; column++)
            {
                cells[column] = this[row, column];
            }
        });
    }

    /// <summary>Multiplies every vector of a batch.</summary>
    public void Multiply(ReadOnlySpan<double> batch, Span<double> products, int vectors)
    {
        var (length, stride) = (BatchLength(vectors), Stride);
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(batch.Length, products.Length), length);
        for (var panel = 0; panel < _panels.Length; panel++)
        {
            for (var tile = 0; tile < length; tile += TileVectors * stride)
            {
                ref var inputs = ref MemoryMarshal.GetReference(batch[(tile + _firstColumn[panel])..]);
                MultiplyTile(_panels[panel], ref inputs, ref products[tile + panel * PanelRows], (nuint)stride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile(double[] panel, ref double inputs, ref double products, nuint stride)
    {
        Vector512<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default, sum5 = default;
        foreach (var rows in MemoryMarshal.Cast<double, Vector512<double>>(panel.AsSpan()))
        {
            sum0 = Vector512.MultiplyAddEstimate(rows, Vector512.Create(inputs), sum0);
            sum1 = Vector512.MultiplyAddEstimate(rows, Vector512.Create(Unsafe.Add(ref inputs, stride)), sum1);
            sum2 = Vector512.MultiplyAddEstimate(rows, Vector512.Create(Unsafe.Add(ref inputs, 2 * stride)), sum2);
            sum3 = Vector512.MultiplyAddEstimate(rows, Vector512.Create(Unsafe.Add(ref inputs, 3 * stride)), sum3);
            sum4 = Vector512.MultiplyAddEstimate(rows, Vector512.Create(Unsafe.Add(ref inputs, 4 * stride)), sum4);
            sum5 = Vector512.MultiplyAddEstimate(rows, Vector512.Create(Unsafe.Add(ref inputs, 5 * stride)), sum5);
            inputs = ref Unsafe.Add(ref inputs, 1);
        }

        sum0.StoreUnsafe(ref products);
        sum1.StoreUnsafe(ref products, stride);
        sum2.StoreUnsafe(ref products, 2 * stride);
        sum3.StoreUnsafe(ref products, 3 * stride);
        sum4.StoreUnsafe(ref products, 4 * stride);
        sum5.StoreUnsafe(ref products, 5 * stride);
    }

    private static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;
}
