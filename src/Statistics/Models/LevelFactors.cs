using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// The Cholesky factors C of a small matrix for each level of a group. Matrices and vectors hold all the levels at once, as in
/// <see cref="LevelVectors"/>.
/// </summary>
internal sealed class LevelFactors(int size, int levels)
{
    /// <summary>
    /// The matrices' lower halves. <see cref="Factorise"/> replaces them by C, with reciprocals on the diagonal.
    /// </summary>
    public double[][][] Entries { get; } = LevelVectors.NewMatrix(size, levels);

    /// <summary>Returns the sum of ln det C⁻¹ over the levels.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Factorise()
    {
        var logDeterminant = Lanes.All(0);
        for (var row = 0; row < size; row++)
        {
            Solve(Entries[row], row);
            for (var column = 0; column < row; column++)
            {
                LevelVectors.SubtractProduct(Entries[row][column], Entries[row][column], Entries[row][row]);
            }

            foreach (ref var pivot in Lanes.Of(Entries[row][row]))
            {
                pivot = Lanes.All(1) / Vector512.Sqrt(pivot);
                logDeterminant += LaneMath.Log(pivot);
            }
        }

        return Vector512.Sum(logDeterminant);
    }

    /// <summary>Replaces x by C⁻¹ x.</summary>
    public void Solve(double[][] vector) => Solve(vector, size);

    /// <summary>Replaces x by C⁻ᵀ x.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SolveTransposed(double[][] vector)
    {
        for (var row = size - 1; row >= 0; row--)
        {
            for (var later = row + 1; later < size; later++)
            {
                LevelVectors.SubtractProduct(Entries[later][row], vector[later], vector[row]);
            }

            Multiply(vector[row], Entries[row][row]);
        }
    }

    /// <summary>One entry of Cᵀ x for one level.</summary>
    [MethodImpl(Lanes.Inline)]
    public double TransposedProduct(double[][] vector, int row, int level)
    {
        var sum = vector[row][level] / Entries[row][row][level];
        for (var later = row + 1; later < size; later++)
        {
            sum += Entries[later][row][level] * vector[later][level];
        }

        return sum;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Multiply(double[] target, double[] factors)
    {
        var result = Lanes.Of(target);
        var by = Lanes.Of(factors);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] *= by[i];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Solve(double[][] vector, int rows)
    {
        for (var row = 0; row < rows; row++)
        {
            for (var earlier = 0; earlier < row; earlier++)
            {
                LevelVectors.SubtractProduct(Entries[row][earlier], vector[earlier], vector[row]);
            }

            Multiply(vector[row], Entries[row][row]);
        }
    }
}
