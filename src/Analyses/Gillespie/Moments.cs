using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Likelihood;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Sums over replicates, of values less an origin that keeps the squares small.</summary>
internal readonly record struct Moments(double Count, double Sum, double SumOfSquares, double Origin = 0)
{
    public double Mean => Origin + Sum / Count;

    public double Total => Origin * Count + Sum;

    public double Sd => Count > 1 ? Math.Sqrt(Math.Max(0, SumOfSquares - Sum * Sum / Count) / (Count - 1)) : double.NaN;

    public MeanEstimate Estimate => new((int)Count, Mean, Sd / Math.Sqrt(Count), Count - 1);

    public static Moments operator +(Moments a, Moments b) =>
        new(a.Count + b.Count, a.Sum + b.Sum, a.SumOfSquares + b.SumOfSquares, a.Origin);

    /// <summary>The 95% interval of a mean of zeros and ones (Wilson 1927), which keeps its width at a share of 0 or 1.</summary>
    public (double Lower, double Upper) ShareInterval()
    {
        var z = Normal.InvCDF(0, 1, 0.975);
        var centre = Sum + z * z / 2;
        var margin = z * Math.Sqrt(Sum * (Count - Sum) / Count + z * z / 4);
        return (Math.Max(0, (centre - margin) / (Count + z * z)), Math.Min(1, (centre + margin) / (Count + z * z)));
    }
}
