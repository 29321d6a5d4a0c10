using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// The gamma family's tails in lanes. With x = rate × bound, each tail is x^α e^−x / Γ(α) times a sum: a series for the lower
/// tail where x is below α + 1, and otherwise Legendre's continued fraction for the upper. The other tail is what is left.
/// </summary>
internal static class GammaTails
{
    private const double Tolerance = 1e-13;

    /// <summary>The sums need about 8 √α terms, so this serves shapes up to a million. A larger one is rejected.</summary>
    private const int MostTerms = 10_000;

    [MethodImpl(Lanes.Hot)]
    public static void Fill(Tails tails)
    {
        var logMean = Lanes.Of(tails.Predictors[0]);
        var logShape = Lanes.Of(tails.Predictors[1]);
        var shape = new GammaTerms(logShape[0]);
        for (var i = 0; i < logMean.Length; i++)
        {
            if (logShape[i] != shape.Log)
            {
                shape = new GammaTerms(logShape[i]);
            }

            var logX = Lanes.Of(tails.LogBounds)[i] + shape.Log - logMean[i];
            var x = LaneMath.Exp(logX);

            // Each sum is given a harmless x in the lanes that the other serves.
            var excess = x - shape.Value - Lanes.All(1);
            var series = Series(shape.Value, Lanes.IfNegative(excess, x, Lanes.All(0)), out var seriesSlope);
            var fraction = Fraction(
                shape.Value,
                Lanes.IfNegative(excess, 1e15 * (shape.Value + Lanes.All(1)), x),
                out var fractionSlope
            );
            var sum = Lanes.IfNegative(excess, series, fraction);
            var logNear = shape.Value * logX - x - shape.LogGamma + LaneMath.Log(sum);
            var nearSide = Lanes.IfNegative(excess, Lanes.All(Tails.Lower), Lanes.All(Tails.Upper));
            var byLogX = nearSide / sum;
            var byShape = logX - shape.Digamma + Lanes.IfNegative(excess, seriesSlope, fractionSlope);

            // Where the other tail was asked for, the product of the sides is negative and the answer is ln(1 − near).
            var sideProduct = nearSide * Lanes.Of(tails.Sides)[i];
            var near = LaneMath.Exp(logNear);
            var factor = Lanes.IfNegative(sideProduct, near / (near - Lanes.All(1)), Lanes.All(1));
            Lanes.Of(tails.Logs)[i] = Lanes.IfNegative(sideProduct, Lanes.Log1P(-near), logNear);
            logMean[i] = -factor * byLogX;
            logShape[i] = factor * (byLogX + shape.Value * byShape);
        }
    }

    /// <summary>Σ xⁿ / (α (α + 1) … (α + n)), with the derivative of its logarithm by α.</summary>
    [MethodImpl(Lanes.Hot)]
    private static Vector512<double> Series(Vector512<double> shape, Vector512<double> x, out Vector512<double> logSlope)
    {
        var term = Lanes.All(1) / shape;
        var harmonic = term;
        var sum = term;
        var slope = -term * harmonic;
        var n = 1;
        for (; n < MostTerms && Vector512.GreaterThanAny(term, Tolerance * sum); n++)
        {
            var inverse = Lanes.All(1) / (shape + Lanes.All(n));
            term *= x * inverse;
            harmonic += inverse;
            sum += term;
            slope -= term * harmonic;
        }

        logSlope = slope / sum;
        return n < MostTerms ? sum : Lanes.All(double.NaN);
    }

    /// <summary>
    /// 1 / (b₀ + a₁ / (b₁ + …)) with aₙ = n (α − n) and bₙ = x + 2n + 1 − α, and the derivative of its logarithm by α.
    /// Steed's method sums the differences between successive convergents, at one division each.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static Vector512<double> Fraction(Vector512<double> shape, Vector512<double> x, out Vector512<double> logSlope)
    {
        var b = x + Lanes.All(1) - shape;
        var ratio = Lanes.All(1) / b;
        var ratioSlope = ratio * ratio;
        var term = ratio;
        var termSlope = ratioSlope;
        var sum = term;
        var slope = termSlope;
        var n = 1;
        for (; n < MostTerms && Vector512.GreaterThanAny(Vector512.Abs(term) + Vector512.Abs(termSlope), Tolerance * sum); n++)
        {
            b += Lanes.All(2);
            var a = n * (shape - Lanes.All(n));
            var carried = a * ratio;
            var carriedSlope = n * ratio + a * ratioSlope;
            ratio = Lanes.All(1) / (b + carried);
            ratioSlope = ratio * ratio * (Lanes.All(1) - carriedSlope);
            termSlope = -(termSlope * carried * ratio + term * (carriedSlope * ratio + carried * ratioSlope));
            term *= -carried * ratio;
            sum += term;
            slope += termSlope;
        }

        logSlope = slope / sum;
        return n < MostTerms ? sum : Lanes.All(double.NaN);
    }
}
