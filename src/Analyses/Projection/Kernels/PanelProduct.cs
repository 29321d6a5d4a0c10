using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>The innermost loops of a projection: one panel of a <see cref="BandedMatrix{T}"/> times one vector, or six.</summary>
internal static class PanelProduct<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The vectors that are multiplied together, as one tile.</summary>
    public const int TileVectors = 6;

    // While a tile reads a 64-byte column of this panel, it fetches a quarter as much of the next from memory.
    public const int BytesFetchedAhead = 16;

    /// <summary>Where the next panel starts in memory.</summary>
    public static unsafe nint AddressAfter(ReadOnlySpan<Vector512<T>> columns) =>
        (nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(columns)) + columns.Length * Vector512<byte>.Count;

    /// <summary>One vector alone would waste most of a tile. Two sums keep each addition from waiting for the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<T> MultiplyOne(ReadOnlySpan<Vector512<T>> columns, ReadOnlySpan<T> inputs)
    {
        var even = Vector512<T>.Zero;
        var odd = Vector512<T>.Zero;
        var column = 0;
        for (; column + 1 < columns.Length; column += 2)
        {
            even = MultiplyAdd(columns[column], inputs[column], even);
            odd = MultiplyAdd(columns[column + 1], inputs[column + 1], odd);
        }

        return column < columns.Length ? MultiplyAdd(columns[column], inputs[column], even + odd) : even + odd;
    }

    /// <summary>Each column is read once for all six vectors, which lie a stride apart, as their products do.</summary>
    /// <param name="ahead">The memory to fetch meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTile(ReadOnlySpan<Vector512<T>> columns, ref T inputs, ref T products, nuint stride, nint ahead)
    {
        var sum0 = Vector512<T>.Zero;
        var sum1 = Vector512<T>.Zero;
        var sum2 = Vector512<T>.Zero;
        var sum3 = Vector512<T>.Zero;
        var sum4 = Vector512<T>.Zero;
        var sum5 = Vector512<T>.Zero;
        foreach (var column in columns)
        {
            sum0 = MultiplyAdd(column, inputs, sum0);
            sum1 = MultiplyAdd(column, Unsafe.Add(ref inputs, stride), sum1);
            sum2 = MultiplyAdd(column, Unsafe.Add(ref inputs, 2 * stride), sum2);
            sum3 = MultiplyAdd(column, Unsafe.Add(ref inputs, 3 * stride), sum3);
            sum4 = MultiplyAdd(column, Unsafe.Add(ref inputs, 4 * stride), sum4);
            sum5 = MultiplyAdd(column, Unsafe.Add(ref inputs, 5 * stride), sum5);
            inputs = ref Unsafe.Add(ref inputs, 1);
            ahead += BytesFetchedAhead;
            Prefetch(ahead);
        }

        sum0.StoreUnsafe(ref products);
        sum1.StoreUnsafe(ref products, stride);
        sum2.StoreUnsafe(ref products, 2 * stride);
        sum3.StoreUnsafe(ref products, 3 * stride);
        sum4.StoreUnsafe(ref products, 4 * stride);
        sum5.StoreUnsafe(ref products, 5 * stride);
    }

    // The fused instruction has no generic form; the test of T is compiled away.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> MultiplyAdd(Vector512<T> column, T factor, Vector512<T> sum) =>
        typeof(T) == typeof(float)
            ? Vector512.MultiplyAddEstimate(column.AsSingle(), Vector512.Create(factor).AsSingle(), sum.AsSingle()).As<float, T>()
            : Vector512
                .MultiplyAddEstimate(column.AsDouble(), Vector512.Create(factor).AsDouble(), sum.AsDouble())
                .As<double, T>();

    // Only a hint: an address that is stale, or past the end, does no harm.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Prefetch(nint address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1((void*)address);
        }
    }
}
