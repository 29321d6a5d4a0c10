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

    public void Start(int lane, ulong seed, params ReadOnlySpan<long> path)
    {
        var state = RandomStream.InitialState(seed, path);
        Word(lane, 0) = state.S0;
        Word(lane, 1) = state.S1;
        Word(lane, 2) = state.S2;
        Word(lane, 3) = state.S3;
    }

    public void CopyLane(int from, int to)
    {
        for (var word = 0; word < Words; word++)
        {
            Word(to, word) = Word(from, word);
        }
    }

    /// <summary>Draws an exponential and then a uniform number in each vector of lanes that holds an active one.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Draw(int activeLanes, Span<double> exponentials, Span<double> uniforms)
    {
        var count = (activeLanes + Lanes.Count - 1) / Lanes.Count;
        var states = MemoryMarshal.Cast<double, State>(_words.AsSpan())[..count];
        var firsts = MemoryMarshal.Cast<double, Vector512<double>>(exponentials)[..count];
        var seconds = MemoryMarshal.Cast<double, Vector512<double>>(uniforms)[..count];
        for (var i = 0; i < count; i++)
        {
            var (s0, s1, s2, s3) = states[i];
            firsts[i] = NextUniform(ref s0, ref s1, ref s2, ref s3);
            seconds[i] = NextUniform(ref s0, ref s1, ref s2, ref s3);
            states[i] = new State(s0, s1, s2, s3);
        }

        // In a loop of their own, several logarithms fit in the processor's window and overlap.
        for (var i = 0; i < firsts.Length; i++)
        {
            firsts[i] = MinusLog(firsts[i]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> NextUniform(
        ref Vector512<ulong> s0,
        ref Vector512<ulong> s1,
        ref Vector512<ulong> s2,
        ref Vector512<ulong> s3
    )
    {
        var bits = RotateLeft(s0 + s3, 23) + s0;

        // The generator's step, arranged so that AVX-512 joins three words in one instruction.
        var odd = s1 ^ s3;
        var nextS1 = s0 ^ s1 ^ s2;
        s2 = (s1 << 17) ^ s0 ^ s2;
        s0 ^= odd;
        s1 = nextS1;
        s3 = RotateLeft(odd, 45);

        // The top 52 bits under the exponent of 1 lie in [1, 2); taking off just less than 1 keeps the result above 0.
        return ((bits >>> 12).AsDouble() | Vector512<double>.One) - Lanes.All(1 - 1.0 / (1L << 53));
    }

    /// <summary>
    /// With 2^k the power of two nearest to u, ln u = k ln 2 + 2 atanh(s), where s = (u − 2^k)/(u + 2^k). The polynomial is the
    /// series of 2 atanh(s)/s, economised by Chebyshev polynomials for s² up to 0.02944; it gives 15 digits. The library's
    /// logarithm must also handle zeros and infinities, and is too long to inline.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> MinusLog(Vector512<double> u)
    {
        // Infinity has just the bits of the exponent set.
        var power = (u * 1.4142135623730951) & Lanes.All(double.PositiveInfinity);
        var minusS = (power - u) / (power + u);
        var square = minusS * minusS;
        var series = Vector512.MultiplyAddEstimate(square, Lanes.All(0.1683852182458628), Lanes.All(0.18121859410618782));
        series = Vector512.MultiplyAddEstimate(series, square, Lanes.All(0.222234369955683));
        series = Vector512.MultiplyAddEstimate(series, square, Lanes.All(0.28571415984302273));
        series = Vector512.MultiplyAddEstimate(series, square, Lanes.All(0.40000000061991625));
        series = Vector512.MultiplyAddEstimate(series, square, Lanes.All(0.666666666665523));
        series = Vector512.MultiplyAddEstimate(series, square, Lanes.All(2.0000000000000004));
        return Vector512.MultiplyAddEstimate(series, minusS, Exponent(power) * -0.6931471805599453);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Exponent(Vector512<double> power)
    {
        // The lowest bits of 2^52 count in ones, and an exponent is stored with 1023 added.
        const double units = 1L << 52;
        return Avx512F.IsSupported
            ? Avx512F.GetExponent(power)
            : ((power.AsUInt64() >>> 52).AsDouble() | Lanes.All(units)) - Lanes.All(units + 1023);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<ulong> RotateLeft(Vector512<ulong> bits, [ConstantExpected] byte count) =>
        Avx512F.IsSupported ? Avx512F.RotateLeft(bits, count) : (bits << count) | (bits >>> (64 - count));

    /// <summary>One word of a lane's state. The words of eight lanes lie together, as in a <see cref="State"/>.</summary>
    private ref ulong Word(int lane, int word)
    {
        var (vector, position) = Math.DivRem(lane, Vector512<ulong>.Count);
        var words = MemoryMarshal.Cast<double, ulong>(_words.AsSpan());
        return ref words[(vector * Words + word) * Vector512<ulong>.Count + position];
    }

    private readonly record struct State(Vector512<ulong> S0, Vector512<ulong> S1, Vector512<ulong> S2, Vector512<ulong> S3);
}
