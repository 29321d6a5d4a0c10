using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Randomness;

/// <summary>
/// Many standard normal numbers at once, by Marsaglia's polar method with eight logarithms and roots at a time.
/// </summary>
internal static class LaneNormals
{
    /// <param name="numbers">Padded to whole vectors.</param>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(double[] numbers, RandomStream random)
    {
        var result = Lanes.Of(numbers);
        Span<double> across = stackalloc double[Lanes.Count];
        Span<double> up = stackalloc double[Lanes.Count];
        for (var i = 0; i < result.Length; i += 2)
        {
            // A point outside the unit circle is overwritten by the next.
            var lane = 0;
            while (lane < Lanes.Count)
            {
                var first = Signed(random.NextBits());
                var second = Signed(random.NextBits());
                across[lane] = first;
                up[lane] = second;
                lane += first * first + second * second < 1 ? 1 : 0;
            }

            var u = Vector512.Create<double>(across);
            var v = Vector512.Create<double>(up);
            var radius = u * u + v * v;
            var scale = Vector512.Sqrt(-2 * LaneMath.Log(radius) / radius);
            result[i] = u * scale;
            if (i + 1 < result.Length)
            {
                result[i + 1] = v * scale;
            }
        }
    }

    /// <summary>Uniform between −1 and 1, and never 0.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double Signed(ulong bits) => (((long)bits >> 12) + 0.5) * (1.0 / (1L << 51));
}
