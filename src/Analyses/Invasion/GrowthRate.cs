using System.Numerics;
using System.Runtime.InteropServices;

namespace Quadrat.Analyses.Invasion;

public static class GrowthRate
{
    /// <summary>So many factors between 10⁻⁹ and 10⁹ cannot overflow.</summary>
    private const int FactorsInProduct = 32;

    /// <summary>The mean logarithm of growth factors, taken over products to save logarithms; NaN if one is negative.</summary>
    public static double Of(ReadOnlySpan<double> factors)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(factors);
        var (logs, signs) = (Vector<double>.Zero, Vector<double>.Zero);
        for (var start = 0; start < vectors.Length; start += FactorsInProduct)
        {
            var product = Vector<double>.One;
            foreach (var factor in vectors.Slice(start, Math.Min(FactorsInProduct, vectors.Length - start)))
            {
                product *= factor;
                signs |= factor;
            }

            logs += Vector.Log(product);
        }

        var sum = Vector.Sum(logs) + SumOfLogs(factors[(vectors.Length * Vector<double>.Count)..]);
        var isSound = double.IsFinite(sum) && !Vector.LessThanAny(Vector.AsVectorInt64(signs), Vector<long>.Zero);
        return (isSound ? sum : SumOfLogs(factors)) / factors.Length;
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
