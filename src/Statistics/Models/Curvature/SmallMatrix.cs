using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Curvature;

/// <summary>Symmetric matrices of a few rows, stored by rows.</summary>
internal static class SmallMatrix
{
    private static readonly double[] Shrinkages = [1 - 1e-5, 0.999, 0.99, 0.9, 0.8, 0.5, 0];

    /// <summary>
    /// A likelihood with heavy tails can curve upwards, which is taken as no information: a negative diagonal entry becomes zero,
    /// and the other entries shrink until no direction is negative.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void RemoveNegativeDirections(Span<double> matrix, int size)
    {
        for (var i = 0; i < size; i++)
        {
            if (matrix[i * size + i] is not (> 0 and < double.PositiveInfinity))
            {
                for (var j = 0; j < size; j++)
                {
                    matrix[i * size + j] = 0;
                    matrix[j * size + i] = 0;
                }
            }
        }

        for (var attempt = 0; size > 1 && attempt < Shrinkages.Length && HasNegativeDirection(matrix, size); attempt++)
        {
            for (var cell = 0; cell < matrix.Length; cell++)
            {
                matrix[cell] *= cell % (size + 1) == 0 ? 1 : Shrinkages[attempt];
            }
        }
    }

    /// <summary>Whether Gaussian elimination meets a pivot that is not positive, rows of zeros apart.</summary>
    [MethodImpl(Lanes.Hot)]
    private static bool HasNegativeDirection(ReadOnlySpan<double> matrix, int size)
    {
        var rest = matrix.ToArray();
        for (var k = 0; k < size; k++)
        {
            if (matrix[k * size + k] == 0)
            {
                continue;
            }

            var pivot = rest[k * size + k];
            if (pivot is not > 0)
            {
                return true;
            }

            for (var i = k + 1; i < size; i++)
            {
                for (var j = k + 1; j <= i; j++)
                {
                    rest[i * size + j] -= rest[i * size + k] * rest[j * size + k] / pivot;
                }
            }
        }

        return false;
    }
}
