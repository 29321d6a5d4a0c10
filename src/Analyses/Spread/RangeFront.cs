using MathNet.Numerics;

namespace Quadrat.Analyses.Spread;

/// <summary>How far a population has spread along a row of patches, and how fast.</summary>
internal static class RangeFront
{
    /// <summary>The furthest patch, counted from 1, that holds at least the threshold; 0 if none does.</summary>
    public static int Of(double[] counts, double threshold) => Array.FindLastIndex(counts, count => count >= threshold) + 1;

    /// <summary>
    /// Patches a generation: the least-squares slope of the front, up to its arrival in the last patch,
    /// after which the landscape's end and not the population holds it still. NaN for fewer than two censuses.
    /// </summary>
    public static double Speed(double[] generations, double[] fronts, int length)
    {
        var arrival = Array.IndexOf(fronts, length);
        var used = arrival >= 0 ? arrival + 1 : fronts.Length;
        return used < 2 ? double.NaN : Fit.Line(generations[..used], fronts[..used]).B;
    }
}
