using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Arithmetic on a small vector for each level of a group. Each entry of the vector is a padded column with a number for each
/// level, so that one vector instruction works on eight levels.
/// </summary>
internal static class LevelVectors
{
    public static double[][] New(int size, int levels) =>
        [.. Enumerable.Range(0, size).Select(_ => new double[Lanes.Padded(levels)])];

    public static double[][][] NewMatrix(int size, int levels) => [.. Enumerable.Range(0, size).Select(_ => New(size, levels))];

    /// <summary>target −= left × right, for each level.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void SubtractProduct(double[] left, double[] right, double[] target)
    {
        var first = Lanes.Of(left);
        var second = Lanes.Of(right);
        var result = Lanes.Of(target);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] -= first[i] * second[i];
        }
    }

    /// <summary>result = T x, for a lower triangular T that the levels share.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Multiply(double[,] factor, double[][] vector, double[][] result)
    {
        for (var i = 0; i < result.Length; i++)
        {
            result[i].AsSpan().Clear();
            for (var j = 0; j <= i; j++)
            {
                Lanes.AddScaled(vector[j], factor[i, j], result[i]);
            }
        }
    }

    /// <summary>result = Tᵀx.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void MultiplyTransposed(double[,] factor, double[][] vector, double[][] result)
    {
        for (var j = 0; j < result.Length; j++)
        {
            result[j].AsSpan().Clear();
            for (var i = j; i < result.Length; i++)
            {
                Lanes.AddScaled(vector[i], factor[i, j], result[j]);
            }
        }
    }

    /// <summary>result = T⁻¹x.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Solve(double[,] factor, double[][] vector, double[][] result)
    {
        for (var i = 0; i < result.Length; i++)
        {
            result[i].AsSpan().Clear();
            Lanes.AddScaled(vector[i], 1 / factor[i, i], result[i]);
            for (var j = 0; j < i; j++)
            {
                Lanes.AddScaled(result[j], -factor[i, j] / factor[i, i], result[i]);
            }
        }
    }

    /// <summary>Adds the lower half of left × rightᵀ, summed over the levels.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AddOuterProduct(double[][] left, double[][] right, double[,] sum)
    {
        for (var i = 0; i < left.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                sum[i, j] += Lanes.Dot(left[i], right[j]);
            }
        }
    }

    /// <summary>Deals out numbers that come level by level, of which each level may have more than the vector takes.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Read(ReadOnlySpan<double> levelByLevel, int levels, double[][] vector)
    {
        var stride = levelByLevel.Length / levels;
        for (var i = 0; i < vector.Length; i++)
        {
            var entry = vector[i].AsSpan(0, levels);
            for (var level = 0; level < entry.Length; level++)
            {
                entry[level] = levelByLevel[level * stride + i];
            }

            // A step outside the support leaves NaN in the padding.
            vector[i].AsSpan(levels).Clear();
        }
    }

    /// <summary>The reverse of <see cref="Read"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Write(double[][] vector, int levels, Span<double> levelByLevel)
    {
        var stride = levelByLevel.Length / levels;
        for (var i = 0; i < vector.Length; i++)
        {
            var entry = vector[i].AsSpan(0, levels);
            for (var level = 0; level < entry.Length; level++)
            {
                levelByLevel[level * stride + i] = entry[level];
            }
        }
    }
}
