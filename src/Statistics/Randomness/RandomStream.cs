using System.Numerics;
using System.Runtime.CompilerServices;

namespace Quadrat.Statistics.Randomness;

/// <summary>
/// One of many independent, reproducible streams: xoshiro256++ (Blackman and Vigna), seeded through SplitMix64.
/// It is a <see cref="Random"/>, so Math.NET's distributions draw from it.
/// </summary>
public sealed class RandomStream : Random
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _s0;
    private ulong _s1;
    private ulong _s2;
    private ulong _s3;
    private double _spareNormal = double.NaN;

    /// <param name="seed">The stage's seed.</param>
    /// <param name="path">What tells this stream from the stage's others, such as a scenario and a replicate.</param>
    public RandomStream(ulong seed, params ReadOnlySpan<long> path)
        : base(0)
    {
        (_s0, _s1, _s2, _s3) = InitialState(seed, path);
    }

    /// <summary>The generator's four starting words, for code that runs several streams in vector lanes.</summary>
    public static (ulong S0, ulong S1, ulong S2, ulong S3) InitialState(ulong seed, params ReadOnlySpan<long> path)
    {
        foreach (var step in path)
        {
            seed = Mix(Mix(seed + GoldenGamma) ^ (ulong)step);
        }

        return (NextWord(), NextWord(), NextWord(), NextWord());

        ulong NextWord()
        {
            seed += GoldenGamma;
            return Mix(seed);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(_s0 + _s3, 23) + _s0;
        var shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }

    /// <summary>Uniform strictly between 0 and 1, so its logarithm is finite.</summary>
    public override double NextDouble() => ((NextBits() >> 12) + 0.5) * (1.0 / (1UL << 52));

    public override int Next() => Next(int.MaxValue);

    /// <summary>The high word of bits × max is the floor of a uniform fraction of max.</summary>
    public override int Next(int maxValue) => (int)Math.BigMul(NextBits(), (ulong)maxValue, out _);

    public override int Next(int minValue, int maxValue) =>
        (int)(minValue + (long)Math.BigMul(NextBits(), (ulong)((long)maxValue - minValue), out _));

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        if (!double.IsNaN(_spareNormal))
        {
            var spare = _spareNormal;
            _spareNormal = double.NaN;
            return spare;
        }

        double u;
        double v;
        double radius;
        do
        {
            u = 2 * NextDouble() - 1;
            v = 2 * NextDouble() - 1;
            radius = u * u + v * v;
        } while (radius >= 1);

        var scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
        _spareNormal = v * scale;
        return u * scale;
    }

    protected override double Sample() => NextDouble();

    /// <summary>The output function of SplitMix64, which spreads each bit over all the others.</summary>
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
