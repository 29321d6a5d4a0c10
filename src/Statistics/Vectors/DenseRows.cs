using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Statistics.Vectors;

/// <summary>A matrix for repeated products, stored eight rows at a time so that their sums stay in registers.</summary>
internal sealed class DenseRows
{
    private readonly int _paddedColumnCount;
    private readonly ArraySegment<double> _cells;

    public DenseRows(int rowCount, int columnCount, Func<int, int, double> entry)
    {
        _paddedColumnCount = Lanes.Padded(columnCount);
        _cells = Lanes.Aligned(Lanes.Padded(rowCount) * _paddedColumnCount);
        for (var row = 0; row < rowCount; row++)
        {
            var firstVector = row / Lanes.Count * _paddedColumnCount;
            for (var column = 0; column < columnCount; column++)
            {
                _cells[(firstVector + column) * Lanes.Count + row % Lanes.Count] = entry(row, column);
            }
        }
    }

    /// <summary>result = matrix × vector. Both are padded to whole vectors, the one that is read with zeros.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Multiply(double[] vector, double[] result)
    {
        var cells = MemoryMarshal.Cast<double, Vector512<double>>(_cells.AsSpan());
        for (var slice = 0; slice < Lanes.Of(result).Length; slice++)
        {
            // Four sums take turns, so that an addition need not wait for the one before it.
            var columns = cells.Slice(slice * _paddedColumnCount, _paddedColumnCount);
            var first = Lanes.All(0);
            var second = Lanes.All(0);
            var third = Lanes.All(0);
            var fourth = Lanes.All(0);
            for (var column = 0; column < columns.Length; column += 4)
            {
                var four = columns.Slice(column, 4);
                var factors = vector.AsSpan(column, 4);
                first = Vector512.MultiplyAddEstimate(four[0], Lanes.All(factors[0]), first);
                second = Vector512.MultiplyAddEstimate(four[1], Lanes.All(factors[1]), second);
                third = Vector512.MultiplyAddEstimate(four[2], Lanes.All(factors[2]), third);
                fourth = Vector512.MultiplyAddEstimate(four[3], Lanes.All(factors[3]), fourth);
            }

            Lanes.Of(result)[slice] = first + second + (third + fourth);
        }
    }
}
