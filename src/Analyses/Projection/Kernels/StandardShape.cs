namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>The distribution of z = (size − location) / scale. Beyond its two limits lies a negligible probability.</summary>
public sealed record StandardShape(Func<double, double> Cdf, double Lowest = double.NegativeInfinity, double Highest = double.PositiveInfinity)
{
    private const int Intervals = 1024;
    private const double Spread = 2;
    private const double NegligibleTail = 1e-9;

    /// <summary>
    /// A kernel takes millions of values of one distribution function, so this one is a table: cubic Hermite pieces in
    /// u = z / (2 + |z|), which reaches the farthest tails. Its error is about 10⁻¹⁰.
    /// </summary>
    public static StandardShape Tabulate(Func<double, double> cdf, Func<double, double> density)
    {
        var (values, slopes) = (new double[Intervals + 2], new double[Intervals + 2]);
        for (var node = 1; node < Intervals; node++)
        {
            var z = ValueAt(node);
            values[node] = cdf(z);
            slopes[node] = density(z) * Math.Pow(Spread + Math.Abs(z), 2) / Spread * (2.0 / Intervals);
        }

        values[Intervals] = values[Intervals + 1] = 1;
        var lowest = Array.FindLastIndex(values, value => value < NegligibleTail);
        return new StandardShape(Interpolate, ValueAt(lowest), ValueAt(Array.FindIndex(values, value => value > 1 - NegligibleTail)));

        double Interpolate(double z)
        {
            var position = (z / (Spread + Math.Abs(z)) + 1) * (Intervals / 2);
            var node = (int)position;
            var (t, rise) = (position - node, values[node + 1] - values[node]);
            return values[node] + t * (rise + (1 - t) * ((1 - t) * (slopes[node] - rise) - t * (slopes[node + 1] - rise)));
        }
    }

    private static double ValueAt(int node)
    {
        var u = 2.0 * node / Intervals - 1;
        return Spread * u / (1 - Math.Abs(u));
    }
}
