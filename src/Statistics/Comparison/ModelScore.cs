using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Statistics.Comparison;

/// <summary>An information criterion on the deviance scale, with its standard error over rows.</summary>
internal readonly record struct Criterion(double Value, double StandardError)
{
    public static Criterion Of(IEnumerable<double> pointwiseElpd)
    {
        var points = pointwiseElpd.ToArray();

        // Adding zero turns the best fit's difference from −0 into 0.
        var deviance = -2 * points.Sum() + 0.0;
        return new Criterion(deviance, StandardError: 2 * Math.Sqrt(points.Length) * points.StandardDeviation());
    }
}

/// <summary>How well one fit predicts each row.</summary>
internal sealed record ModelScore(string Stage, string Name, int DrawCount, PointwiseFit[] Points)
{
    /// <summary>Estimates err by about 0.1, so this takes nearly every row whose true k is 0.8, and none whose k is 0.4.</summary>
    private const double HighLeverage = 0.6;

    public Criterion Looic => Criterion.Of(Points.Select(point => point.ElpdLoo));

    public Criterion Waic => Criterion.Of(Points.Select(point => point.ElpdWaic));

    /// <summary>NaN unless the rows were scored in folds.</summary>
    public Criterion Kfoldic => Criterion.Of(Points.Select(point => point.ElpdKfold));

    public double ParetoLimit => PointwiseFit.ParetoLimit(DrawCount);

    public double LargestParetoK => Points.Max(point => point.ParetoK);

    public List<int> HighParetoRows => [.. Enumerable.Range(0, Points.Length).Where(row => Points[row].ParetoK > ParetoLimit)];

    /// <summary>The rows with a high Pareto k, and those whose leverage says that a low one was chance.</summary>
    public List<int> SwayingRows =>
        [
            .. Enumerable
                .Range(0, Points.Length)
                .Where(row => Points[row].ParetoK > ParetoLimit || Points[row].Leverage > HighLeverage),
        ];

    public ModelScore Within(IEnumerable<int> rows) => this with { Points = [.. rows.Select(row => Points[row])] };
}
