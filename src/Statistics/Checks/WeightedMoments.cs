using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Checks;

/// <summary>Sample moments and extremes of weighted values. With equal weights they are the usual ones.</summary>
internal readonly record struct WeightedMoments(double Mean, double Variance, double Skewness, double Min, double Max)
{
    /// <param name="weights">Above zero, with mean 1.</param>
    [MethodImpl(Lanes.Hot)]
    public static WeightedMoments Of(double[] values, double[] weights)
    {
        double count = values.Length;
        var total = 0.0;
        var min = double.PositiveInfinity;
        var max = double.NegativeInfinity;
        for (var row = 0; row < values.Length; row++)
        {
            total += weights[row] * values[row];
            min = Math.Min(min, values[row]);
            max = Math.Max(max, values[row]);
        }

        var mean = total / count;
        var squares = 0.0;
        var cubes = 0.0;
        for (var row = 0; row < values.Length; row++)
        {
            var distance = values[row] - mean;
            squares += weights[row] * distance * distance;
            cubes += weights[row] * distance * distance * distance;
        }

        var variance = squares / (count - 1);
        var skewness = count > 2 ? count / ((count - 1) * (count - 2)) * cubes / Math.Pow(variance, 1.5) : double.NaN;
        return new WeightedMoments(mean, variance, skewness, min, max);
    }
}
