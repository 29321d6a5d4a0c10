using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Statistics.Vectors;

/// <summary>One cell of a <see cref="SparseMatrix"/>.</summary>
internal readonly record struct SparseEntry(int Row, int Column, double Value);

/// <summary>
/// A matrix for repeated products with it and its transpose. Its fuller columns are kept whole, and the rest twice over as
/// <see cref="SparseRows"/>.
/// </summary>
internal sealed class SparseMatrix
{
    private readonly int[] _wholeIndexes;
    private readonly double[][] _wholeColumns;
    private readonly SparseRows _byRows;
    private readonly SparseRows _byColumns;

    [MethodImpl(Lanes.Hot)]
    public SparseMatrix(int rowCount, List<SparseEntry> entries)
    {
        var counts = CountsOfColumns(entries);
        var whole = new double[]?[counts.Length];
        var wholeIndexes = new List<int>();
        for (var column = 0; column < counts.Length; column++)
        {
            if (counts[column] > Math.Max(Lanes.Count, rowCount / Lanes.Count))
            {
                whole[column] = new double[Lanes.Padded(rowCount)];
                wholeIndexes.Add(column);
            }
        }

        _wholeIndexes = [.. wholeIndexes];
        _wholeColumns = Array.ConvertAll(_wholeIndexes, column => whole[column]!);
        var rest = CollectionsMarshal.AsSpan(FillWholeColumns(entries, whole));
        _byRows = new SparseRows(rest);
        foreach (ref var entry in rest)
        {
            entry = new SparseEntry(entry.Column, entry.Row, entry.Value);
        }

        _byColumns = new SparseRows(rest);
    }

    /// <summary>result += matrix × vector. The result is padded to whole vectors, or longer.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddProduct(ReadOnlySpan<double> vector, double[] result)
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

        _byRows.AddProduct(vector, result);
    }

    /// <summary>result += matrixᵀ × vector. The vector is padded to whole vectors, or longer.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddTransposedProduct(double[] vector, Span<double> result)
    {
        for (var i = 0; i < _wholeIndexes.Length; i++)
        {
            result[_wholeIndexes[i]] += Lanes.Dot(_wholeColumns[i], vector);
        }

        _byColumns.AddProduct(vector, result);
    }

    [MethodImpl(Lanes.Hot)]
    private static int[] CountsOfColumns(List<SparseEntry> entries)
    {
        var columnCount = 0;
        foreach (var entry in entries)
        {
            columnCount = Math.Max(columnCount, entry.Column + 1);
        }

        var counts = new int[columnCount];
        foreach (var entry in entries)
        {
            counts[entry.Column]++;
        }

        return counts;
    }

    /// <summary>Writes each entry into its whole column, and returns those that have none.</summary>
    [MethodImpl(Lanes.Hot)]
    private static List<SparseEntry> FillWholeColumns(List<SparseEntry> entries, double[]?[] whole)
    {
        var rest = new List<SparseEntry>(entries.Count);
        foreach (var entry in entries)
        {
            if (whole[entry.Column] is { } column)
            {
                column[entry.Row] += entry.Value;
            }
            else
            {
                rest.Add(entry);
            }
        }

        return rest;
    }
}
