using System.Numerics.Tensors;

namespace Quadrat.Statistics.Diagnostics;

/// <summary>One row's share of PSIS-LOO and WAIC (Vehtari, Gelman and Gabry 2017).</summary>
/// <param name="LogMeanDensity">The row's log posterior predictive density, with the row itself in the fit.</param>
internal readonly record struct PointwiseFit(double LogMeanDensity, double ElpdLoo, double ParetoK, double PWaic)
{
    /// <summary>Whether <see cref="ElpdLoo"/> comes from refits and not from importance sampling.</summary>
    public bool IsRefitted { get; init; }

    /// <summary>The row's log predictive density from a fit that left out its whole fold, if there was one.</summary>
    public double ElpdKfold { get; init; } = double.NaN;

    /// <summary>
    /// How much of its own prediction the row decides, from 0 to about 1. The Pareto k tends to this as draws are added, but is
    /// found from the few most extreme, and by chance alone is under 0.7 for one row in six whose leverage is 1.
    /// </summary>
    public double Leverage { get; init; }

    public double ElpdWaic => LogMeanDensity - PWaic;

    public double PLoo => LogMeanDensity - ElpdLoo;

    /// <param name="logDensities">The row's log density under each draw.</param>
    public static PointwiseFit Of(ReadOnlySpan<double> logDensities)
    {
        var count = logDensities.Length;
        var scratch = new double[count];
        var highest = TensorPrimitives.Max(logDensities);
        TensorPrimitives.Subtract(logDensities, highest, scratch);
        var variance = Math.Pow(TensorPrimitives.StdDev<double>(scratch), 2) * count / (count - 1);
        var meanShortfall = -TensorPrimitives.Average<double>(scratch);
        TensorPrimitives.Exp<double>(scratch, scratch);
        var logMeanDensity = highest + Math.Log(TensorPrimitives.Average<double>(scratch));

        // Importance ratios are 1 / density, here scaled so that the largest is 1.
        var lowest = TensorPrimitives.Min(logDensities);
        TensorPrimitives.Subtract(lowest, logDensities, scratch);
        var smoothing = ParetoSmoothing.Of(scratch);
        var elpdLoo = lowest + Math.Log(smoothing.TotalAdjustment / smoothing.TotalWeight);
        return new PointwiseFit(logMeanDensity, elpdLoo, smoothing.K, variance)
        {
            Leverage = LeverageFrom(meanShortfall, variance),
        };
    }

    /// <summary>The largest Pareto k at which this many draws give a sound estimate (Vehtari and others 2024).</summary>
    public static double ParetoLimit(int draws) => Math.Min(0.7, 1 - 1 / Math.Log10(draws));

    /// <summary>
    /// In a normal model a log density lies (r + √h z)² / 2 below its top, with z standard normal. That has the mean
    /// m = (r² + h) / 2 and the variance 2mh − h²/2, which is solved for h.
    /// </summary>
    private static double LeverageFrom(double mean, double variance) =>
        2 * mean - Math.Sqrt(Math.Max(0, 4 * mean * mean - 2 * variance));
}
