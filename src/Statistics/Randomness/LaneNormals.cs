using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Randomness;

/// <summary>
/// Many standard normal numbers at once, by Marsaglia's polar method with eight logarithms and roots at a time.
/// </summary>
internal static class LaneNormals
{
    /// <summary>The cells that eight points fill: a vector of their first coordinates, and one of their second.</summary>
    private const int CellsOfPair = 2 * Lanes.Count;

    /// <param name="numbers">Padded to whole vectors.</param>
    [MethodImpl(Lanes.Hot)]
    public static void Fill(double[] numbers, RandomStream random)
    {
        var paired = numbers.Length - numbers.Length % CellsOfPair;
        FillPairs(numbers.AsSpan(0, paired), random);
        if (paired < numbers.Length)
        {
            Span<double> last = stackalloc double[CellsOfPair];
            FillPairs(last, random);
            last[..Lanes.Count].CopyTo(numbers.AsSpan(paired));
        }
    }

    /// <summary>All the points are drawn first, since a vector cannot be read quickly from cells that were just written.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void FillPairs(Span<double> numbers, RandomStream random)
    {
        for (var first = 0; first < numbers.Length; first += CellsOfPair)
        {
            // A point outside the unit circle is overwritten by the next.
            var place = first;
            while (place < first + Lanes.Count)
            {
                var across = Signed(random.NextBits());
                var up = Signed(random.NextBits());
                numbers[place] = across;
                numbers[place + Lanes.Count] = up;
                place += Convert.ToInt32(across * across + up * up < 1);
            }
        }

        var vectors = MemoryMarshal.Cast<double, Vector512<double>>(numbers);
        for (var i = 0; i < vectors.Length; i += 2)
        {
            var radius = vectors[i] * vectors[i] + vectors[i + 1] * vectors[i + 1];
            var scale = Vector512.Sqrt(-2 * LaneMath.Log(radius) / radius);
            vectors[i] *= scale;
            vectors[i + 1] *= scale;
        }
    }

    /// <summary>Uniform between −1 and 1, and never 0.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double Signed(ulong bits) => (((long)bits >> 12) + 0.5) * (1.0 / (1L << 51));
}
