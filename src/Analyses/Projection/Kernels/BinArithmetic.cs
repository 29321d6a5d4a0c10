using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// Arithmetic on the bins of one state and age. A simulated year has hundreds of these steps on about a hundred numbers each, and
/// at that length the checks and alignment in <c>TensorPrimitives</c> cost more than the arithmetic.
/// </summary>
internal static class BinArithmetic<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The most that <see cref="Padding"/> can be.</summary>
    public static int MostPadding => Vector512<T>.Count;

    /// <summary>
    /// The numbers to skip in an array so as to start on a cache line, after which no vector straddles two. If the array moves
    /// later, only speed is lost.
    /// </summary>
    public static unsafe int Padding(T[] room)
    {
        var address = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(room));
        return (int)((0 - address) % (nuint)Vector512<byte>.Count) / sizeof(T);
    }

    /// <summary>Multiplies by a factor, and turns what is then far below a negligible amount into zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rescale(Span<T> values, T factor, T negligible)
    {
        var wide = Wide(values);
        var offset = Vector512.Create(negligible);
        for (var i = 0; i < wide.Length; i++)
        {
            wide[i] = wide[i] * factor + offset - offset;
        }

        for (var i = wide.Length * Vector512<T>.Count; i < values.Length; i++)
        {
            values[i] = values[i] * factor + negligible - negligible;
        }
    }

    /// <summary>products = a × b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(Span<T> a, Span<T> b, Span<T> products)
    {
        var wide = Wide(a);
        var wideB = Wide(b);
        var wideProducts = Wide(products);
        for (var i = 0; i < wide.Length; i++)
        {
            wideProducts[i] = wide[i] * wideB[i];
        }

        for (var i = wide.Length * Vector512<T>.Count; i < a.Length; i++)
        {
            products[i] = a[i] * b[i];
        }
    }

    /// <summary>sums += factor × a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<T> a, T factor, Span<T> sums)
    {
        var wide = Wide(a);
        var wideSums = Wide(sums);
        for (var i = 0; i < wide.Length; i++)
        {
            wideSums[i] += wide[i] * factor;
        }

        for (var i = wide.Length * Vector512<T>.Count; i < a.Length; i++)
        {
            sums[i] += a[i] * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot(Span<T> a, Span<T> b)
    {
        var wide = Wide(a);
        var wideB = Wide(b);
        var sums = Vector512<T>.Zero;
        for (var i = 0; i < wide.Length; i++)
        {
            sums += wide[i] * wideB[i];
        }

        var sum = wide.Length == 0 ? T.Zero : Vector512.Sum(sums);
        for (var i = wide.Length * Vector512<T>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector512<T>> Wide(Span<T> values) => MemoryMarshal.Cast<T, Vector512<T>>(values);
}
