using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Likelihood;

/// <summary>A mean, or a difference of two, with its standard error and 95% Student interval.</summary>
public sealed record MeanEstimate(int Count, double Mean, double StandardError, double DegreesOfFreedom)
{
    // A quantile takes a search, and a simulation asks for the same few thousands of times.
    private static readonly ConcurrentDictionary<double, double> Quantiles = [];

    public static IReadOnlyList<string> ColumnNames { get; } = ["n", "mean", "se", "lower", "upper"];

    public double Margin { get; } =
        StandardError == 0 ? 0
        : DegreesOfFreedom > 0 ? Quantiles.GetOrAdd(DegreesOfFreedom, Quantile) * StandardError
        : double.NaN;

    public object?[] Cells => [Count, Mean, StandardError, Mean - Margin, Mean + Margin];

    /// <summary>Missing values are left out, never read as zero.</summary>
    public static MeanEstimate Of(IEnumerable<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        return new MeanEstimate(known.Length, known.Mean(), Math.Sqrt(known.Variance() / known.Length), known.Length - 1);
    }

    /// <summary>The difference from an independent mean, with Welch's degrees of freedom.</summary>
    public MeanEstimate Minus(MeanEstimate other)
    {
        var own = StandardError * StandardError;
        var others = other.StandardError * other.StandardError;
        var freedom = Math.Pow(own + others, 2) / (own * own / DegreesOfFreedom + others * others / other.DegreesOfFreedom);
        return new MeanEstimate(Count + other.Count, Mean - other.Mean, Math.Sqrt(own + others), freedom);
    }

    private static double Quantile(double freedom) => StudentT.InvCDF(0, 1, freedom, 0.975);
}
