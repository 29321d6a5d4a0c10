using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Statistics.Checks;

/// <summary>Bins of one width for a histogram of the response. The end bins also take all that lies beyond them.</summary>
internal sealed record ResponseBins(double Start, double Width, int Count, bool IsDiscrete)
{
    private const int MostBins = 30;
    private const int FewestBins = 8;

    /// <summary>A long tail would leave most bins empty, so this share at each end may fall outside.</summary>
    private const double Outlying = 0.005;

    /// <summary>A bin for each whole number from 0.</summary>
    public static ResponseBins OneForEach(int count) => new(Start: -0.5, Width: 1, count, IsDiscrete: true);

    public static ResponseBins For(double[] response, bool isDiscrete)
    {
        double[] sorted = [.. response.Order()];
        var low = DrawSummary.Quantile(sorted, Outlying);
        var high = DrawSummary.Quantile(sorted, 1 - Outlying);
        var wanted = Math.Clamp((int)Math.Sqrt(response.Length), FewestBins, MostBins);
        if (!isDiscrete)
        {
            return high > low
                ? new ResponseBins(low, (high - low) / wanted, wanted, isDiscrete)
                : new ResponseBins(low, Width: 1, Count: 1, isDiscrete);
        }

        // Each bin takes the same number of whole values, and its edges fall between them.
        var values = Math.Max(Math.Ceiling(high) - Math.Floor(low) + 1, 2);
        var width = Math.Ceiling(values / wanted);
        return new ResponseBins(Math.Floor(low) - 0.5, width, (int)Math.Ceiling(values / width), isDiscrete);
    }

    public double From(int bin) => Start + bin * Width;

    public string Label(int bin) =>
        !IsDiscrete ? $"{From(bin):G3} to {From(bin + 1):G3}"
        : Width == 1 ? $"{From(bin) + 0.5}"
        : $"{From(bin) + 0.5} to {From(bin + 1) - 0.5}";

    /// <param name="weights">With mean 1.</param>
    public double[] Shares(double[] values, double[] weights)
    {
        var counts = new double[Count];
        for (var row = 0; row < values.Length; row++)
        {
            counts[Math.Clamp((int)((values[row] - Start) / Width), 0, Count - 1)] += weights[row];
        }

        return Array.ConvertAll(counts, count => count / values.Length);
    }
}
