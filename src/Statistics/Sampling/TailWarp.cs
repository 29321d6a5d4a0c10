using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// A scale that the data allow to be zero has a logarithm y with a long tail on the left and a steep wall on the right, and no
/// one step suits both. The sampler moves x in y = knee + ln ln(1 + exp x) instead. That is the logarithm of the scale well below
/// the knee, and the scale itself above it.
/// </summary>
internal readonly record struct TailWarp(int Coordinate, double Knee)
{
    private const double Tail = 0.05;

    /// <summary>A lower knee than this share of the scale's range would be a wall of its own.</summary>
    private const double LowestKnee = 0.2;

    /// <summary>Knees are tried up to 2⁶ times the lowest, where the warp hardly differs from the logarithm.</summary>
    private const int Doublings = 6;

    /// <summary>
    /// The lowest knee that does not make the right tail of some draws the longer; null if even the logarithm does.
    /// </summary>
    public static TailWarp? For(int coordinate, IReadOnlyList<double[]> positions)
    {
        double[] sorted = [.. positions.Select(position => position[coordinate])];
        Array.Sort(sorted);
        var low = DrawSummary.Quantile(sorted, Tail);
        var median = DrawSummary.Quantile(sorted, 0.5);
        var high = DrawSummary.Quantile(sorted, 1 - Tail);
        var lowest = high + Math.Log(LowestKnee * (1 - Math.Exp(low - high)));
        for (var doublings = 0; doublings <= Doublings; doublings++)
        {
            var warp = new TailWarp(coordinate, lowest + doublings * Math.Log(2));
            if (warp.Inverse(high) - warp.Inverse(median) <= warp.Inverse(median) - warp.Inverse(low))
            {
                return warp;
            }
        }

        return null;
    }

    /// <summary>y, with dy/dx and the slope of that derivative's logarithm.</summary>
    public (double Value, double Slope, double LogSlopeSlope) At(double x)
    {
        var odds = Math.Exp(-Math.Abs(x));
        var softPlus = Math.Max(x, 0) + (odds < 1e-8 ? odds : Math.Log(1 + odds));
        var logistic = (x < 0 ? odds : 1) / (1 + odds);
        var slope = logistic / softPlus;
        return (Knee + Math.Log(softPlus), slope, 1 - logistic - slope);
    }

    public double Inverse(double y)
    {
        var softPlus = Math.Exp(y - Knee);
        return softPlus < 1e-8 ? y - Knee : softPlus + Math.Log(1 - Math.Exp(-softPlus));
    }
}
