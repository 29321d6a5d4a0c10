using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Quadrat.Statistics.Vectors;

/// <summary>
/// ln Φ, accurate far into the lower tail. It rests on exp(x²) erfc(x) for x ≥ 0, which divided by t = 4 / (4 + x)
/// is smooth enough in t for a short Chebyshev series.
/// </summary>
internal static class NormalTail
{
    private const int Order = 20;
    private const double Stretch = 4;

    private static readonly double[] Series = FitSeries();

    public static double LogCdf(double z) =>
        z > -25
            ? Math.Log(0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2))
            : Math.Log(0.5 * ScaledErfc(-z / Constants.Sqrt2)) - 0.5 * z * z;

    [MethodImpl(Lanes.Hot)]
    public static void LogCdf(ReadOnlySpan<double> column, Span<double> result)
    {
        var vectors = MemoryMarshal.Cast<double, Vector512<double>>(column);
        for (var i = 0; i < vectors.Length; i++)
        {
            LogCdf(vectors[i], out _).CopyTo(result[(i * Lanes.Count)..]);
        }

        for (var row = vectors.Length * Lanes.Count; row < result.Length; row++)
        {
            result[row] = LogCdf(column[row]);
        }
    }

    /// <summary>ln Φ(z) and its derivative φ(z) / Φ(z).</summary>
    [MethodImpl(Lanes.Hot)]
    public static Vector512<double> LogCdf(Vector512<double> z, out Vector512<double> slope)
    {
        // The smaller tail is bell × scaledTail. Below zero its two factors are kept apart, so that it cannot underflow.
        var exponent = -0.5 * z * z;
        var bell = LaneMath.Exp(Vector512.MaxNative(exponent, Lanes.All(-700)));
        var t = Lanes.All(Stretch) / (Lanes.All(Stretch) + Vector512.Abs(z) * (1 / Constants.Sqrt2));
        var scaledTail = 0.5 * t * SumSeries(2 * t - Lanes.All(1));
        var rest = Lanes.IfNegative(z, scaledTail, Lanes.All(1) - bell * scaledTail);
        slope = Lanes.IfNegative(z, Lanes.All(1), bell) / (Constants.Sqrt2Pi * rest);
        return LaneMath.Log(rest) + Lanes.IfNegative(z, exponent, Lanes.All(0));
    }

    /// <summary>Clenshaw's recurrence.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> SumSeries(Vector512<double> x)
    {
        var series = Series;
        var twice = x + x;
        var next = Lanes.All(0);
        var afterNext = Lanes.All(0);
        for (var k = series.Length - 1; k > 0; k--)
        {
            var term = Vector512.MultiplyAddEstimate(twice, next, Lanes.All(series[k]) - afterNext);
            afterNext = next;
            next = term;
        }

        return x * next - afterNext + Lanes.All(series[0] / 2);
    }

    /// <summary>Chebyshev's coefficients, cₖ = (2/n) Σ f(cos θ) cos kθ over n evenly spaced angles.</summary>
    private static double[] FitSeries()
    {
        var series = new double[Order];
        for (var k = 0; k < Order; k++)
        {
            var sum = 0.0;
            for (var node = 0; node < Order; node++)
            {
                var angle = Math.PI * (node + 0.5) / Order;
                var t = (Math.Cos(angle) + 1) / 2;
                sum += ScaledErfc(Stretch / t - Stretch) / t * Math.Cos(k * angle);
            }

            series[k] = 2.0 / Order * sum;
        }

        return series;
    }

    /// <summary>exp(x²) erfc(x). Far out, where erfc itself loses its digits, by Laplace's continued fraction.</summary>
    private static double ScaledErfc(double x)
    {
        if (x < 5)
        {
            return Math.Exp(x * x) * SpecialFunctions.Erfc(x);
        }

        var fraction = x;
        for (var k = 30; k > 0; k--)
        {
            fraction = x + k / 2.0 / fraction;
        }

        return 1 / (Constants.SqrtPi * fraction);
    }
}
