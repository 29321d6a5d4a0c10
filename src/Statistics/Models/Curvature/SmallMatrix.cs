using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Square matrices of a few rows, stored by rows, for loops that cannot afford to allocate.
/// In a product, the right side is a vector if the result is.
/// </summary>
internal static class SmallMatrix
{
    [MethodImpl(Lanes.Inline)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result, int size) =>
        Product(left, size, 1, right, result, size);

    [MethodImpl(Lanes.Inline)]
    public static void TransposeMultiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result, int size) =>
        Product(left, 1, size, right, result, size);

    /// <summary>For C Cᵀ = I + matrix, writes the lower triangle of C⁻¹ and returns ln det C⁻¹. The matrix is overwritten.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double InvertFactorOfIdentityPlus(Span<double> matrix, Span<double> inverse, int size)
    {
        var determinant = 1.0;
        for (var i = 0; i < size; i++)
        {
            var row = matrix.Slice(i * size, size);
            for (var j = 0; j <= i; j++)
            {
                for (var k = 0; k < j; k++)
                {
                    row[j] -= row[k] * matrix[j * size + k];
                }

                row[j] = j < i ? row[j] * inverse[j * size + j] : Math.Sqrt(1 + row[j]);
            }

            determinant *= inverse[i * size + i] = 1 / row[i];
            for (var j = 0; j < i; j++)
            {
                var sum = 0.0;
                for (var k = j; k < i; k++)
                {
                    sum += row[k] * inverse[k * size + j];
                }

                inverse[i * size + j] = -sum * inverse[i * size + i];
            }
        }

        return Math.Log(determinant);
    }

    [MethodImpl(Lanes.Hot)]
    private static void Product(
        ReadOnlySpan<double> left,
        int rowStep,
        int columnStep,
        ReadOnlySpan<double> right,
        Span<double> result,
        int size
    )
    {
        var columns = result.Length == size ? 1 : size;
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < columns; j++)
            {
                var sum = 0.0;
                for (var k = 0; k < size; k++)
                {
                    sum += left[i * rowStep + k * columnStep] * right[k * columns + j];
                }

                result[i * columns + j] = sum;
            }
        }
    }
}
