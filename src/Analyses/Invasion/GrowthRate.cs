using System.Numerics;
using System.Runtime.InteropServices;

namespace Quadrat.Analyses.Invasion;

/// <summary>The long-run growth rate of a series of growth factors. Most of a grid's logarithms would be taken here.</summary>
internal static class GrowthRate
{
    /// <summary>A product of so many factors stays in range unless they average beyond 200 or below 1/200.</summary>
    private const int FactorsInProduct = 128;

    /// <summary>The mean logarithm of growth factors, taken over products to save logarithms; NaN if one is negative.</summary>
    public static double Of(ReadOnlySpan<double> factors)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(factors);
        var sum = SumOfLogs(factors[(vectors.Length * Vector<double>.Count)..]);
        for (var start = 0; start < vectors.Length; start += FactorsInProduct)
        {
            sum += LogOfProduct(vectors.Slice(start, Math.Min(FactorsInProduct, vectors.Length - start)));
        }

        return (double.IsFinite(sum) ? sum : SumOfLogs(factors)) / factors.Length;
    }

    /// <summary>Not finite where the product cannot be trusted.</summary>
    private static double LogOfProduct(ReadOnlySpan<Vector<double>> factors)
    {
        var product = Vector<double>.One;
        var signs = Vector<double>.Zero;

        // Four at a time, so that a multiplication need not wait for the one before.
        for (; factors.Length >= 4; factors = factors[4..])
        {
            product *= factors[0] * factors[1] * (factors[2] * factors[3]);
            signs |= factors[0] | factors[1] | factors[2] | factors[3];
        }

        foreach (var factor in factors)
        {
            product = product * factor;
            signs = signs | factor;
        }

        // A negative factor leaves its sign bit in signs, even where two of them make the product positive.
        var isUnsound =
            Vector.LessThanAny(Vector.AsVectorInt64(signs), Vector<long>.Zero) || Vector.LessThanAny(product, new(1e-300));
        return isUnsound ? double.NaN : Vector.Sum(Vector.Log(product));
    }

    private static double SumOfLogs(ReadOnlySpan<double> factors)
    {
        var sum = 0.0;
        foreach (var factor in factors)
        {
            sum += Math.Log(factor);
        }

        return sum;
    }
}
