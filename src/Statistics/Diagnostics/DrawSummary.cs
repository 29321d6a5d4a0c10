using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Diagnostics;

/// <summary>The draws of one quantity in a few numbers, with its central and its highest-density interval.</summary>
public sealed record DrawSummary(
    double Mean,
    double Sd,
    double Median,
    double Lower,
    double Upper,
    double HdiLower,
    double HdiUpper,
    double ProbabilityPositive
)
{
    public static IReadOnlyList<string> ColumnNames { get; } =
    ["mean", "sd", "median", "lower", "upper", "hdi_lower", "hdi_upper", "probability_positive"];

    public object?[] Cells => [Mean, Sd, Median, Lower, Upper, HdiLower, HdiUpper, ProbabilityPositive];

    /// <summary>NaN draws are left out; with no others, every number is NaN.</summary>
    /// <param name="mass">The probability inside each interval.</param>
    public static DrawSummary Of(IEnumerable<double> draws, double mass = 0.95)
    {
        var sorted = draws.Where(draw => !double.IsNaN(draw)).ToArray();
        Array.Sort(sorted);
        var (hdiLower, hdiUpper) = NarrowestInterval(sorted, mass);
        return new DrawSummary(
            ArrayStatistics.Mean(sorted),
            ArrayStatistics.StandardDeviation(sorted),
            Quantile(sorted, 0.5),
            Quantile(sorted, (1 - mass) / 2),
            Quantile(sorted, (1 + mass) / 2),
            hdiLower,
            hdiUpper,
            sorted.Count(draw => draw > 0) / (double)sorted.Length
        );
    }

    /// <summary>R's default quantile of sorted values.</summary>
    public static double Quantile(double[] sorted, double probability) =>
        SortedArrayStatistics.QuantileCustom(sorted, probability, QuantileDefinition.R7);

    private static (double, double) NarrowestInterval(double[] sorted, double mass)
    {
        if (sorted.Length == 0)
        {
            return (double.NaN, double.NaN);
        }

        var span = Math.Min((int)(mass * sorted.Length), sorted.Length - 1);
        var start = Enumerable.Range(0, sorted.Length - span).MinBy(first => sorted[first + span] - sorted[first]);
        return (sorted[start], sorted[start + span]);
    }
}
