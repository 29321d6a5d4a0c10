using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Statistics.Vectors;

/// <summary>One cell of a <see cref="SparseMatrix"/>.</summary>
internal readonly record struct SparseEntry(int Row, int Column, double Value);

/// <summary>
/// A matrix for repeated products. Its fuller columns are kept whole, for vector instructions, and the rest as a list of entries.
/// </summary>
internal sealed class SparseMatrix
{
    /// <summary>
    /// The list takes entries in turn from this many stretches, so that a sum seldom waits for the one before it.
    /// </summary>
    private const int Stretches = 8;

    private readonly int _rowCount;
    private readonly int _columnCount;
    private readonly int[] _wholeIndexes;
    private readonly double[][] _wholeColumns;
    private readonly SparseEntry[] _entries;

    [MethodImpl(Lanes.Hot)]
    public SparseMatrix(int rowCount, List<SparseEntry> entries)
    {
        _rowCount = rowCount;
        foreach (var entry in entries)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)entry.Row, (uint)rowCount);
            _columnCount = Math.Max(_columnCount, entry.Column + 1);
        }

        var counts = new int[_columnCount];
        foreach (var entry in entries)
        {
            counts[entry.Column]++;
        }

        var whole = new double[]?[_columnCount];
        var wholeIndexes = new List<int>();
        for (var column = 0; column < _columnCount; column++)
        {
            if (counts[column] > Math.Max(Lanes.Count, rowCount / Lanes.Count))
            {
                whole[column] = new double[Lanes.Padded(rowCount)];
                wholeIndexes.Add(column);
            }
        }

        _wholeIndexes = [.. wholeIndexes];
        _wholeColumns = Array.ConvertAll(_wholeIndexes, column => whole[column]!);
        _entries = Distribute(entries, whole);
    }

    /// <summary>result += matrix × vector. The result is padded to whole vectors, or longer.</summary>
    [MethodImpl(Lanes.Hot)]
    public unsafe void AddProduct(ReadOnlySpan<double> vector, double[] result)
    {
        for (var i = 0; i < _wholeIndexes.Length; i++)
        {
            var column = Lanes.Of(_wholeColumns[i]);
            var factor = Lanes.All(vector[_wholeIndexes[i]]);
            var sum = Lanes.Of(result)[..column.Length];
            for (var j = 0; j < column.Length; j++)
            {
                sum[j] = Vector512.MultiplyAddEstimate(column[j], factor, sum[j]);
            }
        }

        // Slicing checks the lengths once for all the entries.
        fixed (
            double* factors = vector[.._columnCount],
                sums = result.AsSpan(0, _rowCount)
        )
        {
            foreach (ref readonly var entry in _entries.AsSpan())
            {
                sums[(uint)entry.Row] += entry.Value * factors[(uint)entry.Column];
            }
        }
    }

    /// <summary>result += matrixᵀ × vector. The vector is padded to whole vectors, or longer.</summary>
    [MethodImpl(Lanes.Hot)]
    public unsafe void AddTransposedProduct(double[] vector, Span<double> result)
    {
        for (var i = 0; i < _wholeIndexes.Length; i++)
        {
            result[_wholeIndexes[i]] += Lanes.Dot(_wholeColumns[i], vector);
        }

        fixed (
            double* factors = vector.AsSpan(0, _rowCount),
                sums = result[.._columnCount]
        )
        {
            foreach (ref readonly var entry in _entries.AsSpan())
            {
                sums[(uint)entry.Column] += entry.Value * factors[(uint)entry.Row];
            }
        }
    }

    /// <summary>Writes each entry into its whole column, and returns those that have none.</summary>
    [MethodImpl(Lanes.Hot)]
    private static SparseEntry[] Distribute(List<SparseEntry> entries, double[]?[] whole)
    {
        var rest = new List<SparseEntry>();
        var length = (entries.Count + Stretches - 1) / Stretches;
        for (var offset = 0; offset < length; offset++)
        {
            for (var i = offset; i < entries.Count; i += length)
            {
                if (whole[entries[i].Column] is { } column)
                {
                    column[entries[i].Row] += entries[i].Value;
                }
                else
                {
                    rest.Add(entries[i]);
                }
            }
        }

        return [.. rest];
    }
}
