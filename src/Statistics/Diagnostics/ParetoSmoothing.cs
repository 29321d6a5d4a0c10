using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Diagnostics;

/// <summary>Importance ratios whose largest are replaced by the quantiles of a fitted generalised Pareto distribution.</summary>
/// <param name="TotalWeight">The sum of the smoothed ratios.</param>
/// <param name="TotalAdjustment">The sum of smoothed over raw ratios.</param>
/// <param name="K">The fitted shape; infinite where the tail is too short to fit.</param>
internal readonly record struct ParetoSmoothing(double TotalWeight, double TotalAdjustment, double K)
{
    private const int ShortestTail = 5;
    private const double PriorShape = 0.5;
    private const int PriorCount = 10;

    /// <param name="logRatios">The largest is 0. They are overwritten.</param>
    public static ParetoSmoothing Of(double[] logRatios)
    {
        var count = logRatios.Length;
        var length = (int)Math.Ceiling(Math.Min(0.2 * count, 3 * Math.Sqrt(count)));

        // Finding the order statistic also moves the larger ratios, which are the tail, to the end.
        var cutoff = Math.Exp(ArrayStatistics.OrderStatisticInplace(logRatios, count - length));
        var logTail = logRatios[^length..];
        Array.Sort(logTail);
        TensorPrimitives.Exp<double>(logRatios, logRatios);
        var excess = Array.ConvertAll(logTail, logRatio => Math.Max(Math.Exp(logRatio) - cutoff, 0));
        var (k, sigma) = length < ShortestTail ? (double.NaN, 0) : FitPareto(excess);
        if (!double.IsFinite(k))
        {
            // A tail that is all but flat needs no smoothing.
            var isHarmless = length >= ShortestTail && cutoff > 0.5;
            return new ParetoSmoothing(TensorPrimitives.Sum<double>(logRatios), count, isHarmless ? 0 : double.PositiveInfinity);
        }

        var weight = TensorPrimitives.Sum<double>(logRatios.AsSpan(..^length));
        var adjustment = (double)(count - length);
        for (var i = 0; i < length; i++)
        {
            // The quantile at p is σ ((1 − p)^−k − 1) / k. None may pass the largest raw ratio.
            var probability = (i + 0.5) / length;
            var quantile = sigma / k * (Math.Pow(1 - probability, -k) - 1);
            var smoothed = Math.Min(1, cutoff + quantile);
            weight += smoothed;
            adjustment += smoothed * Math.Exp(-logTail[i]);
        }

        return new ParetoSmoothing(weight, adjustment, k);
    }

    /// <summary>
    /// Zhang and Stephens' (2009) estimate from sorted values, with the shape drawn towards 0.5 by ten prior values.
    /// </summary>
    private static (double K, double Sigma) FitPareto(double[] excess)
    {
        var count = excess.Length;
        var quartile = excess[(int)(count / 4.0 + 0.5) - 1];
        var scratch = new double[count];

        // θ = −k/σ is averaged over a grid, with the profile likelihood n (ln(−θ/k) − k − 1) as the log of each weight.
        var grid = new double[30 + (int)Math.Sqrt(count)];
        var weights = new double[grid.Length];
        for (var j = 0; j < grid.Length; j++)
        {
            grid[j] = 1 / excess[^1] + (1 - Math.Sqrt(grid.Length / (j + 0.5))) / (3 * quartile);
            var shape = ShapeAt(grid[j]);
            weights[j] = count * (Math.Log(-grid[j] / shape) - shape - 1);
        }

        TensorPrimitives.Subtract(weights, TensorPrimitives.Max<double>(weights), weights);
        TensorPrimitives.Exp<double>(weights, weights);
        var theta = TensorPrimitives.Dot<double>(grid, weights) / TensorPrimitives.Sum<double>(weights);
        var k = ShapeAt(theta);
        var shrunk = (k * count + PriorShape * PriorCount) / (count + PriorCount);
        return (K: shrunk, Sigma: -k / theta);

        // The likeliest k for a given θ is the mean of ln(1 − θx).
        double ShapeAt(double rate)
        {
            TensorPrimitives.Multiply(excess, -rate, scratch);
            TensorPrimitives.LogP1<double>(scratch, scratch);
            return TensorPrimitives.Average<double>(scratch);
        }
    }
}
