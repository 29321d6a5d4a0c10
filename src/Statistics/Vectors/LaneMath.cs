using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Quadrat.Statistics.Vectors;

/// <summary>
/// The exponential and the logarithm of eight numbers, good to a few units in the last place. With AVX-512 they are short enough
/// to be part of the caller's loop, whereas the runtime's own are calls that stay unoptimised for much of a short fit.
/// </summary>
public static class LaneMath
{
    private const double Log2OfE = 1.4426950408889634;

    // ln 2 in two parts, of which the first has so few digits that its whole multiples are exact.
    private const double LogTwoHead = 45426.0 / 65536;
    private const double LogTwoTail = 1.4286068203094173e-6;

    /// <summary>Beyond this, the exponential is zero or infinite.</summary>
    private const double WidestExponent = 800;

    /// <summary>Tells the processor to give a mantissa from 0.75 to 1.5, or NaN for a negative number.</summary>
    private const byte MantissaAroundOne = 0b1011;

    /// <summary>exp x = 2ⁿ exp r, where |r| ≤ ln 2 / 2 is small enough for Taylor's series.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Exp(Vector512<double> x)
    {
        if (!Avx512F.IsSupported)
        {
            return Vector512.Exp(x);
        }

        // These instructions pass on their second operand if it is NaN.
        x = Avx512F.Max(Vector512.Create(-WidestExponent), Avx512F.Min(Vector512.Create(WidestExponent), x));
        var n = Avx512F.RoundScale(x * Log2OfE, 0);
        var r = Avx512F.FusedMultiplyAdd(n, Vector512.Create(-LogTwoHead), x);
        r = Avx512F.FusedMultiplyAdd(n, Vector512.Create(-LogTwoTail), r);
        var square = r * r;
        var fourth = square * square;
        var series = Cubic(r, square, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800) + fourth * (1.0 / 479001600);
        series = Avx512F.FusedMultiplyAdd(series, fourth, Cubic(r, square, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040));
        series = Avx512F.FusedMultiplyAdd(series, fourth, Cubic(r, square, 1, 1, 1.0 / 2, 1.0 / 6));
        return Avx512F.Scale(series, n);
    }

    /// <summary>With x = 2ⁿ m and s = (m − 1) / (m + 1), ln x = n ln 2 + 2 (s + s³/3 + s⁵/5 + …), where |s| ≤ 0.2.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> Log(Vector512<double> x)
    {
        if (!Avx512F.IsSupported)
        {
            return Vector512.Log(x);
        }

        var mantissa = Avx512F.GetMantissa(x, MantissaAroundOne);
        var n = Avx512F.GetExponent(x) - Avx512F.GetExponent(mantissa);
        var s = (mantissa - Vector512<double>.One) / (mantissa + Vector512<double>.One);
        var square = s * s;
        var fourth = square * square;
        var eighth = fourth * fourth;
        var series = Cubic(square, fourth, 2.0 / 17, 2.0 / 19, 2.0 / 21, 2.0 / 23);
        series = Avx512F.FusedMultiplyAdd(series, eighth, Cubic(square, fourth, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15));
        series = Avx512F.FusedMultiplyAdd(series, eighth, Cubic(square, fourth, 2, 2.0 / 3, 2.0 / 5, 2.0 / 7));
        return Avx512F.FusedMultiplyAdd(n, Vector512.Create(LogTwoHead + LogTwoTail), s * series);
    }

    /// <summary>a + b x + c x² + d x³, in two halves that the processor can work on at once.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Cubic(Vector512<double> x, Vector512<double> square, double a, double b, double c, double d)
    {
        var low = Avx512F.FusedMultiplyAdd(x, Vector512.Create(b), Vector512.Create(a));
        var high = Avx512F.FusedMultiplyAdd(x, Vector512.Create(d), Vector512.Create(c));
        return Avx512F.FusedMultiplyAdd(high, square, low);
    }
}
