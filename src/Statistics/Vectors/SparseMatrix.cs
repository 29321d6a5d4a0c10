using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Quadrat.Statistics.Vectors;

/// <summary>One cell of a <see cref="SparseMatrix"/>.</summary>
internal readonly record struct SparseEntry(int Row, int Column, double Value);

/// <summary>
/// A matrix for repeated products with it and its transpose. Its fuller columns are kept as <see cref="WholeColumns"/>, and the rest twice over as
/// <see cref="SparseRows"/>.
/// </summary>
internal sealed class SparseMatrix
{
    private readonly WholeColumns _whole;
    private readonly SparseRows _byRows;
    private readonly SparseRows _byColumns;

    [MethodImpl(Lanes.Hot)]
    public SparseMatrix(int rowCount, List<SparseEntry> entries)
    {
        var counts = CountsOfColumns(entries);
        var whole = new double[]?[counts.Length];
        for (var column = 0; column < counts.Length; column++)
        {
            if (counts[column] > Math.Max(Lanes.Count, rowCount / Lanes.Count))
            {
                whole[column] = new double[Lanes.Padded(rowCount)];
            }
        }

        var rest = CollectionsMarshal.AsSpan(FillWholeColumns(entries, whole));
        _whole = new WholeColumns(rowCount, whole);
        _byRows = new SparseRows(rest);
        foreach (ref var entry in rest)
        {
            entry = new SparseEntry(entry.Column, entry.Row, entry.Value);
        }

        _byColumns = new SparseRows(rest);
    }

    /// <summary>result = start + matrix × vector. The start and the result are padded to whole vectors, or longer.</summary>
    /// <param name="start">Null for zeros. It may be the result itself.</param>
    [MethodImpl(Lanes.Hot)]
    public void AddProduct(ReadOnlySpan<double> vector, double[]? start, double[] result)
    {
        _whole.AddProduct(vector, start, result);
        _byRows.AddProduct(vector, result);
    }

    /// <summary>result += matrixᵀ × vector. The vector is padded to whole vectors, or longer.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddTransposedProduct(double[] vector, Span<double> result)
    {
        _whole.AddTransposedProduct(vector, result);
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
