using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Statistics.Vectors;

/// <summary>Eight rows at a time. Without AVX-512 the runtime splits each operation into narrower ones.</summary>
public static class Lanes
{
    public const int Count = 8;

    /// <summary>A fit is over before tiered compilation would reach its hot loops.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static Span<Vector512<double>> Of(double[] column) => MemoryMarshal.Cast<double, Vector512<double>>(column.AsSpan());

    /// <summary>The vector at an index among cells that are not padded. Lanes beyond their end are 0.</summary>
    [MethodImpl(Inline)]
    public static Vector512<double> Read(ReadOnlySpan<double> cells, int index)
    {
        var rest = cells[(index * Count)..];
        if (rest.Length >= Count)
        {
            return Vector512.Create(rest);
        }

        var vector = All(0);
        for (var lane = 0; lane < rest.Length; lane++)
        {
            var isThisLane = Vector512.Equals(Vector512<double>.Indices, All(lane));
            vector = Vector512.ConditionalSelect(isThisLane, All(rest[lane]), vector);
        }

        return vector;
    }

    /// <summary>The reverse of <see cref="Read"/>. Lanes beyond the cells' end are dropped.</summary>
    [MethodImpl(Inline)]
    public static void Write(Vector512<double> vector, Span<double> cells, int index)
    {
        var rest = cells[(index * Count)..];
        if (rest.Length >= Count)
        {
            vector.CopyTo(rest);
            return;
        }

        for (var lane = 0; lane < rest.Length; lane++)
        {
            rest[lane] = vector[lane];
        }
    }

    [MethodImpl(Inline)]
    public static Vector512<double> All(double value) => Vector512.Create(value);

    [MethodImpl(Inline)]
    public static Vector512<double> IfNegative(Vector512<double> test, Vector512<double> then, Vector512<double> otherwise) =>
        Vector512.ConditionalSelect(Vector512.LessThan(test, Vector512<double>.Zero), then, otherwise);

    /// <summary>ln(1 + x), with the rounding error of the sum added back.</summary>
    [MethodImpl(Inline)]
    public static Vector512<double> Log1P(Vector512<double> x)
    {
        var sum = All(1) + x;
        return LaneMath.Log(sum) + (x - (sum - All(1))) / sum;
    }

    /// <summary>For padded columns, which are too short and too often used for a general routine's set-up to pay.</summary>
    [MethodImpl(Inline)]
    public static double Dot(double[] left, double[] right)
    {
        var sum = All(0);
        var first = Of(left);
        var second = Of(right);
        for (var i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return Vector512.Sum(sum);
    }

    /// <summary>target += factor × column, for padded columns.</summary>
    [MethodImpl(Inline)]
    public static void AddScaled(double[] column, double factor, double[] target) => AddScaled(column, factor, Of(target));

    [MethodImpl(Inline)]
    public static void AddScaled(double[] column, double factor, Span<Vector512<double>> sum)
    {
        var added = Of(column);
        for (var i = 0; i < sum.Length; i++)
        {
            sum[i] = Vector512.MultiplyAddEstimate(added[i], All(factor), sum[i]);
        }
    }

    public static int Padded(int length) => (length + Count - 1) / Count * Count;

    public static double[] Padded(IReadOnlyCollection<double> values) =>
        [.. values, .. new double[Padded(values.Count) - values.Count]];

    /// <summary>Memory that starts on a cache line, so that no vector straddles two.</summary>
    public static ArraySegment<double> Aligned(int length)
    {
        var cells = GC.AllocateArray<double>(length + Count, pinned: true);
        var address = Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0);
        var cellsPastLine = (int)((nuint)address / sizeof(double) % Count);
        var skipped = (Count - cellsPastLine) % Count;
        return new ArraySegment<double>(cells, skipped, length);
    }
}
