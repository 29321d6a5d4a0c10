using MathNet.Numerics;

namespace Quadrat.Statistics.Families;

/// <summary>
/// The special functions of the distributions, one row at a time, safe at the wild values that warm-up can try.
/// </summary>
internal static class RowFunctions
{
    private const int LongestProduct = 16;

    /// <summary>Past this, differences of ln Γ lose more digits than the first term of their expansion does.</summary>
    private const double VastShape = 1e8;

    /// <summary>ln(1 + exp x).</summary>
    public static double SoftPlus(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));

    public static double NormalCdf(double z) => 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

    /// <summary>ln(Γ(x + count) / (Γ(x) x^count)), which is the sum of ln(1 + k/x) over k below the count.</summary>
    public static double LogRising(double x, double count)
    {
        if (count > LongestProduct || x < 1e-15)
        {
            return x > VastShape * count
                ? count * (count - 1) / (2 * x)
                : SpecialFunctions.GammaLn(x + count) - SpecialFunctions.GammaLn(x) - count * Math.Log(x);
        }

        var product = 1.0;
        for (var k = 1; k < count; k++)
        {
            product *= 1 + k / x;
        }

        return Math.Log(product);
    }

    /// <summary>The chance that a gamma variate of rate 1 is at most x.</summary>
    public static double GammaBelow(double shape, double x) =>
        x <= 0 ? 0
        : shape < VastShape && double.IsFinite(x) ? SpecialFunctions.GammaLowerRegularized(shape, x)
        : NormalCdf(WilsonHilferty(shape, x));

    public static double GammaAbove(double shape, double x) =>
        x <= 0 ? 1
        : shape < VastShape && double.IsFinite(x) ? SpecialFunctions.GammaUpperRegularized(shape, x)
        : NormalCdf(-WilsonHilferty(shape, x));

    /// <summary>The chance that a beta variate is at most x.</summary>
    public static double BetaBelow(double a, double b, double x) =>
        x <= 0 ? 0
        : x >= 1 ? 1
        : double.IsFinite(a + b + x) ? SpecialFunctions.BetaRegularized(a, b, x)
        : double.NaN;

    /// <summary>The cube root of a gamma variate of large shape is normal; this is its standard score.</summary>
    private static double WilsonHilferty(double shape, double x) =>
        3 * Math.Sqrt(shape) * (Math.Cbrt(x / shape) - 1 + 1 / (9 * shape));
}
