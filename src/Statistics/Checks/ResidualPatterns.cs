using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// The patterns in a fit's residuals that are both beyond chance and large enough to matter. A test is made under each draw,
/// where its distribution is known, and most draws must agree, so a right model fails it less often than
/// <see cref="FalseAlarmRate"/>.
/// </summary>
internal sealed class ResidualPatterns(QuantileResiduals residuals)
{
    private const double FalseAlarmRate = 0.002;

    /// <summary>The normal score with <see cref="FalseAlarmRate"/> / 2 in its two tails.</summary>
    private const double BeyondChance = 3.3;

    /// <summary>A trend or a change of spread matters once it explains this share of a variance.</summary>
    private const double LeastShare = 0.01;

    private const double SlightShare = 0.05;

    private int RowCount => residuals.Rows.RowCount;

    private int Tests => residuals.Predictors.Count + 1;

    /// <summary>
    /// The numeric predictors along which the residuals rise and fall, strongest first; or else the fitted mean.
    /// </summary>
    public List<ResidualAxis> Trends()
    {
        var trends = Strongest(residuals.Predictors.Where(axis => !axis.IsFactor), Trend);
        if (trends.Count > 0)
        {
            return trends;
        }

        // With many coefficients under vague priors, a draw's noise raises its means and lowers its residuals together. Shrunken
        // group effects give the opposite slope along the average. Only a real curve shows along both.
        var isAlongAverage = Strongest([residuals.AverageFittedMean], Trend).Count > 0;
        return isAlongAverage ? Strongest([residuals.FittedMean], Trend) : [];
    }

    /// <summary>
    /// What the residuals' spread changes along most; null if nothing. A predictor is preferred to the fitted mean.
    /// </summary>
    public ResidualAxis? UnevenSpread() =>
        Strongest(residuals.Predictors, Spread).Concat(Strongest([residuals.FittedMean], Spread)).FirstOrDefault();

    /// <summary>Whether a trend is too weak to change the shape of the residuals' distribution.</summary>
    public bool IsSlight(ResidualAxis trend) => Typical(draw => trend.Bins(draw).Compare(draw.Residuals).Share) < SlightShare;

    /// <summary>The residuals' variance, apart from any trend, if it is clearly not 1.</summary>
    public double? Dispersion(ResidualAxis? trend)
    {
        var variance = Typical(draw => (trend?.Bins(draw).Centred(draw.Residuals) ?? draw.Residuals).Variance());
        var below = ChiSquared.CDF(RowCount - 1, (RowCount - 1) * variance);
        var isTooWide = variance > (trend is null ? 1.2 : 1.6) && 1 - below < FalseAlarmRate / 2;
        var isTooNarrow = trend is null && variance < 0.7 && below < FalseAlarmRate / 2;
        return isTooWide || isTooNarrow ? variance : null;
    }

    /// <summary>The number of zeros and the number that the fit expects, if they clearly differ.</summary>
    public (int Observed, double Expected)? Zeros()
    {
        if (!residuals.CountsZeros)
        {
            return null;
        }

        var observed = residuals.Observed.Count(row => row.Value == 0);
        var expected = residuals.Draws.Average(draw => draw.ExpectedZeros);

        // Where few zeros are expected their number is far from normal, which the added 1 makes safe.
        var scores = residuals
            .Draws.Select(draw => (observed - draw.ExpectedZeros) / Math.Sqrt(draw.VarianceOfZeros + 1))
            .ToList();

        // A score has variance 1. The part that lies between draws is what the fit has absorbed, and their mean lacks it.
        var score = scores.Average() / Math.Sqrt(Math.Max(1 - scores.Variance(), 0.4));
        return Math.Abs(score) > BeyondChance && Math.Abs(observed - expected) > 0.1 * expected ? (observed, expected) : null;
    }

    /// <summary>Whether counts vary too much even among those above zero, so that extra zeros alone are not the cause.</summary>
    public bool IsWideAboveZero() => Typical(draw => draw.ResidualsAboveZero.Variance()) > 1.5;

    /// <summary>The skewness, if it is clearly not 0. That of n normal values has the variance 6 / n.</summary>
    public double? Skewness()
    {
        var skewness = Typical(draw => draw.Residuals.Skewness());
        return Math.Abs(skewness) > Math.Max(0.4, BeyondChance * Math.Sqrt(6.0 / RowCount)) ? skewness : null;
    }

    /// <summary>
    /// The excess kurtosis, if it is clearly above 0. Its own distribution has a long tail, hence the wide margin.
    /// </summary>
    public double? HeavyTails()
    {
        var kurtosis = Typical(draw => draw.Residuals.Kurtosis());
        return kurtosis > Math.Max(1, 5.5 * Math.Sqrt(24.0 / RowCount)) ? kurtosis : null;
    }

    /// <summary>A wrong family also bends quantile residuals, so the plain errors must show the trend too.</summary>
    private static BinTest Trend(RowBins bins, ResidualDraw draw) =>
        bins.ChanceOfBias(draw.Errors) > 0.01 ? new BinTest(0, 1) : bins.Compare(draw.Residuals);

    /// <summary>Levene's test, on a root of the distances that makes them nearly normal.</summary>
    private static BinTest Spread(RowBins bins, ResidualDraw draw)
    {
        var distances = bins.Centred(draw.Residuals);
        foreach (var rows in bins.Rows)
        {
            // Distances from a bin's own mean are too short in a small bin, and in the smallest they are taken from 0.
            var stretch = Math.Sqrt(rows.Length / (rows.Length - 1.0));
            foreach (var row in rows)
            {
                var distance = rows.Length > 2 ? stretch * distances[row] : draw.Residuals[row];
                distances[row] = Math.Sqrt(Math.Abs(distance));
            }
        }

        return bins.Compare(distances);
    }

    /// <summary>The axes on which a test finds a clear pattern under most draws, strongest first.</summary>
    private List<ResidualAxis> Strongest(IEnumerable<ResidualAxis> axes, Func<RowBins, ResidualDraw, BinTest> test)
    {
        var clear = new List<(ResidualAxis Axis, double Share)>();
        foreach (var axis in axes)
        {
            var tests = residuals.Draws.Select(draw => test(axis.Bins(draw), draw)).ToList();
            var share = tests.Select(each => each.Share).Median();
            var pValue = tests.Select(each => each.PValue).Median();
            if (share > LeastShare && pValue < FalseAlarmRate / Tests)
            {
                clear.Add((axis, share));
            }
        }

        return [.. clear.OrderByDescending(found => found.Share).Select(found => found.Axis)];
    }

    private double Typical(Func<ResidualDraw, double> statistic) => residuals.Draws.Select(statistic).Median();
}
