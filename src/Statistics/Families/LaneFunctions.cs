using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>The special functions of the likelihoods, eight rows at a time and with their derivatives.</summary>
internal static class LaneFunctions
{
    /// <summary>Stirling's series has 13 digits once its argument is raised by this much.</summary>
    private const int Shift = 8;

    /// <summary>ln(1 + exp x), written with exp(−|x|) so that it cannot overflow. Its slope is the logistic function.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> SoftPlus(Vector512<double> x, out Vector512<double> logistic)
    {
        var odds = LaneMath.Exp(-Vector512.Abs(x));
        logistic = Lanes.IfNegative(x, odds, Lanes.All(1)) / (Lanes.All(1) + odds);
        return LaneMath.Log(Lanes.All(1) + odds) + Vector512.MaxNative(x, Lanes.All(0));
    }

    /// <summary>1 − exp(−x), by its series where the difference would cancel.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector512<double> OneMinusExp(Vector512<double> x) =>
        Lanes.IfNegative(
            x - Lanes.All(1e-4),
            x * (Lanes.All(1) - x * (Lanes.All(0.5) - x * (1.0 / 6))),
            Lanes.All(1) - LaneMath.Exp(-x)
        );

    /// <summary>ln Γ(x) for x > 0, and its derivative.</summary>
    [MethodImpl(Lanes.Hot)]
    public static Vector512<double> LogGamma(Vector512<double> x, out Vector512<double> digamma)
    {
        var shifted = x + Lanes.All(Shift);
        var log = LaneMath.Log(shifted);
        var remainder = StirlingRemainder(x, out var digammaRemainder);
        digamma = log + digammaRemainder;
        return (x - Lanes.All(0.5)) * log - shifted + Lanes.All(Constants.LogSqrt2Pi) + remainder;
    }

    /// <summary>
    /// ln(Γ(x + steps) / (Γ(x) x^steps)), which keeps its digits as it falls to 0 for a large x, and its derivative by ln x.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static Vector512<double> LogRising(Vector512<double> x, Vector512<double> steps, out Vector512<double> slope)
    {
        var shifted = x + Lanes.All(Shift);
        var logGrowth = Lanes.Log1P(steps / shifted);
        var remainder = StirlingRemainder(x + steps, out var digammaAfter) - StirlingRemainder(x, out var digammaBefore);
        slope = x * (logGrowth + digammaAfter - digammaBefore) - steps;
        return (x - Lanes.All(0.5)) * logGrowth + steps * (LaneMath.Log((shifted + steps) / x) - Lanes.All(1)) + remainder;
    }

    /// <summary>
    /// With a = x + 8, what ln Γ(x) has beyond (x − ½) ln a − a + ln √2π, and what its derivative has beyond ln a.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static Vector512<double> StirlingRemainder(Vector512<double> x, out Vector512<double> digamma)
    {
        var inverse = Lanes.All(1) / (x + Lanes.All(Shift));
        var product = Lanes.All(1);
        var productSlope = Lanes.All(0);
        for (var k = 0; k < Shift; k++)
        {
            var factor = (x + Lanes.All(k)) * inverse;
            productSlope = productSlope * factor + product * inverse;
            product *= factor;
        }

        var square = inverse * inverse;
        var series = inverse * Alternating(square, 1.0 / 12, 1.0 / 360, 1.0 / 1260, 1.0 / 1680, 1.0 / 1188);
        var seriesSlope = -square * Alternating(square, 1.0 / 12, 1.0 / 120, 1.0 / 252, 1.0 / 240, 1.0 / 132);
        digamma = seriesSlope - 0.5 * inverse - productSlope / product;
        return series - LaneMath.Log(product);
    }

    /// <summary>a − b x + c x² − d x³ + e x⁴.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Alternating(Vector512<double> x, double a, double b, double c, double d, double e) =>
        Lanes.All(a) - x * (Lanes.All(b) - x * (Lanes.All(c) - x * (Lanes.All(d) - x * e)));
}
