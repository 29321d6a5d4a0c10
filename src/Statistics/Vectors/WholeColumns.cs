using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Statistics.Vectors;

/// <summary>
/// The fuller columns of a <see cref="SparseMatrix"/>, with every cell kept. A column of ones, as a coefficient that is the same
/// in every row has, needs no cells.
/// </summary>
internal sealed class WholeColumns
{
    private readonly int _vectorCount;
    private readonly int[] _indexesOfOnes;
    private readonly int[] _indexes;
    private readonly double[][] _columns;

    /// <param name="columns">Each is padded to whole vectors, or is null if it is not kept whole.</param>
    public WholeColumns(int rowCount, double[]?[] columns)
    {
        var kept = Enumerable.Range(0, columns.Length).Where(index => columns[index] is not null).ToList();
        _vectorCount = Lanes.Padded(rowCount) / Lanes.Count;
        _indexesOfOnes = [.. kept.Where(index => Array.TrueForAll(columns[index]!, cell => cell == 1))];
        _indexes = [.. kept.Except(_indexesOfOnes)];
        _columns = Array.ConvertAll(_indexes, index => columns[index]!);
    }

    /// <summary>result = start + columns × vector.</summary>
    /// <param name="start">Null for zeros.</param>
    [MethodImpl(Lanes.Hot)]
    public void AddProduct(ReadOnlySpan<double> vector, double[]? start, double[] result)
    {
        var hasNoColumns = _indexesOfOnes.Length == 0 && _indexes.Length == 0;
        if (hasNoColumns && start == result)
        {
            return;
        }

        var constant = 0.0;
        foreach (var index in _indexesOfOnes)
        {
            constant += vector[index];
        }

        var sums = Lanes.Of(result)[.._vectorCount];
        for (var i = 0; i < sums.Length; i++)
        {
            var before = start is null ? Lanes.All(0) : Lanes.Of(start)[i];
            sums[i] = before + Lanes.All(constant);
        }

        for (var k = 0; k < _columns.Length; k++)
        {
            Lanes.AddScaled(_columns[k], vector[_indexes[k]], sums);
        }
    }

    /// <summary>result += columnsᵀ × vector.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddTransposedProduct(double[] vector, Span<double> result)
    {
        foreach (var index in _indexesOfOnes)
        {
            var sum = Lanes.All(0);
            foreach (var cells in Lanes.Of(vector)[.._vectorCount])
            {
                sum += cells;
            }

            result[index] += Vector512.Sum(sum);
        }

        for (var k = 0; k < _columns.Length; k++)
        {
            result[_indexes[k]] += Lanes.Dot(_columns[k], vector);
        }
    }
}
