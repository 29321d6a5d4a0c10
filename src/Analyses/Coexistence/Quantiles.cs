using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Analyses.Coexistence;

/// <summary>The median of some draws, with their central 50% and 95%. Undefined draws are left out.</summary>
internal sealed class Quantiles(IEnumerable<double> draws)
{
    private static readonly double[] Shares = [0.5, 0.025, 0.25, 0.75, 0.975];

    private readonly double[] _sorted = [.. draws.Where(draw => !double.IsNaN(draw)).Order()];

    public static IReadOnlyList<string> ColumnNames { get; } = ["median", "lower", "lower_quartile", "upper_quartile", "upper"];

    public double Median => At(0.5);

    public double StandardDeviation => _sorted.Where(double.IsFinite).StandardDeviation();

    public IEnumerable<object?> Cells => Shares.Select(share => (object?)At(share));

    private double At(double share) => DrawSummary.Quantile(_sorted, share);
}
