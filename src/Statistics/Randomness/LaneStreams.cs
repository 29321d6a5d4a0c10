using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Randomness;

/// <summary>
/// A <see cref="RandomStream"/> in each vector lane, giving the same numbers as it would alone.
/// Where the processor's vectors are narrower, the runtime splits each of these into halves.
/// </summary>
/// <param name="lanes">A multiple of eight.</param>
public sealed class LaneStreams(int lanes)
{
    private const int Words = 4;

    private readonly ArraySegment<double> _words = Lanes.Aligned(Words * lanes);

    public void Start(int lane, ulong seed, params ReadOnlySpan<long> path) =>
        (Word(lane, 0), Word(lane, 1), Word(lane, 2), Word(lane, 3)) = RandomStream.InitialState(seed, path);

    public void CopyLane(int from, int to)
    {
        for (var word = 0; word < Words; word++)
        {
            Word(to, word) = Word(from, word);
        }
    }

    /// <summary>Draws an exponential and then a uniform number in each vector of lanes that holds an active one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int activeLanes, Span<double> exponentials, Span<double> uniforms)
    {
        var states = MemoryMarshal.Cast<double, State>(_words.AsSpan());
        var firsts = MemoryMarshal.Cast<double, Vector512<double>>(exponentials);
        var seconds = MemoryMarshal.Cast<double, Vector512<double>>(uniforms);
        for (var i = 0; i * Vector512<double>.Count < activeLanes; i++)
        {
            var (s0, s1, s2, s3) = states[i];
            firsts[i] = MinusLog(NextUniform(ref s0, ref s1, ref s2, ref s3));
            seconds[i] = NextUniform(ref s0, ref s1, ref s2, ref s3);
            states[i] = new State(s0, s1, s2, s3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> NextUniform(
        ref Vector512<ulong> s0,
        ref Vector512<ulong> s1,
        ref Vector512<ulong> s2,
        ref Vector512<ulong> s3
    )
    {
        var bits = RotateLeft(s0 + s3, 23) + s0;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = RotateLeft(s3, 45);

        // The top 52 bits under the exponent of 1 lie in [1, 2); taking off just less than 1 keeps the result above 0.
        return ((bits >>> 12).AsDouble() | Vector512<double>.One) - Vector512.Create(1 - 1.0 / (1L << 53));
    }

    /// <summary>
    /// With u = 2^k m and m within √2 of 1, ln u = k ln 2 + 2 atanh((m − 1)/(m + 1)), and nine terms of that series give
    /// 15 digits. The library's logarithm must also handle zeros and infinities, and is too long to inline.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> MinusLog(Vector512<double> u)
    {
        var exponent = (u.AsInt64() - Vector512.Create(0.7071067811865476).AsInt64()) >> 52;
        var m = (u.AsInt64() - (exponent << 52)).AsDouble();
        var s = (m - Vector512<double>.One) / (m + Vector512<double>.One);
        var square = s * s;
        var fourth = square * square;

        // In pairs of terms, which the processor can work on at once.
        var series = Vector512.MultiplyAddEstimate(Vector512.Create(2.0 / 17), fourth, Pair(13, square));
        series = Vector512.MultiplyAddEstimate(series, fourth, Pair(9, square));
        series = Vector512.MultiplyAddEstimate(series, fourth, Pair(5, square));
        series = Vector512.MultiplyAddEstimate(series, fourth, Pair(1, square));
        return Vector512.ConvertToDouble(exponent) * -0.6931471805599453 - s * series;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Pair(double power, Vector512<double> square) =>
        Vector512.MultiplyAddEstimate(Vector512.Create(2 / (power + 2)), square, Vector512.Create(2 / power));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<ulong> RotateLeft(Vector512<ulong> bits, [ConstantExpected] byte count) =>
        Avx512F.IsSupported ? Avx512F.RotateLeft(bits, count) : (bits << count) | (bits >>> (64 - count));

    private ref ulong Word(int lane, int word)
    {
        var (vector, position) = Math.DivRem(lane, Vector512<ulong>.Count);
        var words = MemoryMarshal.Cast<double, ulong>(_words.AsSpan());
        return ref words[(vector * Words + word) * Vector512<ulong>.Count + position];
    }

    private readonly record struct State(Vector512<ulong> S0, Vector512<ulong> S1, Vector512<ulong> S2, Vector512<ulong> S3);
}
