using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Checks;

/// <summary>How much of some values' variance lies between bins, and the chance of that much if the bins do not matter.</summary>
/// <param name="Share">Less what chance alone would give.</param>
internal readonly record struct BinTest(double Share, double PValue);

/// <summary>Rows sorted into the levels of a factor, or into about equally full stretches of a number.</summary>
/// <param name="Rows">The rows of each bin; none is empty.</param>
internal sealed record RowBins(int[][] Rows)
{
    private const int FewestBins = 4;
    private const int MostBins = 10;
    private const int RowsPerBin = 20;

    /// <summary>Equal values share a bin.</summary>
    public static RowBins OfNumbers(double[] values)
    {
        var order = Enumerable.Range(0, values.Length).ToArray();
        double[] sorted = [.. values];
        Array.Sort(sorted, order);
        var size = (double)values.Length / Math.Clamp(values.Length / RowsPerBin, FewestBins, MostBins);
        var bins = new List<int[]>();
        var start = 0;
        for (var end = 1; end <= sorted.Length; end++)
        {
            // Ties can push a bin's start off the multiples of the size, so it aims for the one after the nearest.
            var aim = (Math.Floor(start / size + 0.5) + 1) * size;
            var isFull = end >= aim - 0.5;
            var leavesEnough = sorted.Length - end >= size / 2;
            if (end == sorted.Length || (isFull && leavesEnough && !sorted[end].Equals(sorted[end - 1])))
            {
                bins.Add(order[start..end]);
                start = end;
            }
        }

        return new RowBins([.. bins]);
    }

    public static RowBins OfLevels(string?[] levels)
    {
        var groups = Enumerable.Range(0, levels.Length).GroupBy(row => levels[row]);
        return new RowBins([.. groups.OrderBy(rows => rows.Key, StringComparer.Ordinal).Select(rows => rows.ToArray())]);
    }

    public double[] Within(int bin, double[] values) => Array.ConvertAll(Rows[bin], row => values[row]);

    public double[] Means(double[] values) => [.. Rows.Select((_, bin) => ArrayStatistics.Mean(Within(bin, values)))];

    /// <summary>Each value less the mean of its bin.</summary>
    public double[] Centred(double[] values)
    {
        var centred = new double[values.Length];
        foreach (var (rows, mean) in Rows.Zip(Means(values)))
        {
            foreach (var row in rows)
            {
                centred[row] = values[row] - mean;
            }
        }

        return centred;
    }

    /// <summary>One-way analysis of variance.</summary>
    public BinTest Compare(double[] values)
    {
        var between = Rows.Length - 1;
        var within = values.Length - Rows.Length;
        var unexplained = ArrayStatistics.Variance(Centred(values)) / ArrayStatistics.Variance(values);
        if (between < 1 || within < Rows.Length || !(unexplained is > 0 and < 1))
        {
            return new BinTest(0, 1);
        }

        var ratio = (1 - unexplained) / between / (unexplained / within);
        var adjustedShare = 1 - unexplained * (values.Length - 1) / within;
        return new BinTest(adjustedShare, PValue: 1 - FisherSnedecor.CDF(between, within, ratio));
    }

    /// <summary>
    /// The chance of errors that sum so far from zero in the bins, judged by their own sizes and not by any family.
    /// </summary>
    public double ChanceOfBias(double[] errors)
    {
        var chiSquare = 0.0;
        for (var bin = 0; bin < Rows.Length; bin++)
        {
            var own = Within(bin, errors);
            chiSquare += Math.Pow(ArrayStatistics.Mean(own) / ArrayStatistics.RootMeanSquare(own), 2) * own.Length;
        }

        return double.IsFinite(chiSquare) ? 1 - ChiSquared.CDF(Math.Max(Rows.Length - 1, 1), chiSquare) : double.NaN;
    }
}
