using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// The distribution of z = (size − location) / scale. A kernel takes millions of values of its distribution function, so that is
/// a table: cubic Hermite pieces in u = z / (2 + |z|), which reaches the farthest tails. Its error is below 10⁻⁸.
/// </summary>
internal sealed class StandardShape
{
    private const int Intervals = 1024;
    private const double Spread = 2;
    private const double NegligibleTail = 1e-9;

    private readonly Cubic[] _pieces = new Cubic[Intervals + 1];

    public StandardShape(Func<double, double> cdf, Func<double, double> density)
    {
        ExactCdf = cdf;
        var values = new double[Intervals + 2];
        var slopes = new double[Intervals + 2];
        for (var node = 1; node < Intervals; node++)
        {
            var z = ValueAt(node);
            values[node] = cdf(z);

            // By the chain rule, with dz/du = (2 + |z|)² / 2 and a piece that is 2 / Intervals wide in u.
            slopes[node] = density(z) * Math.Pow(Spread + Math.Abs(z), 2) / Spread * (2.0 / Intervals);
        }

        values[Intervals] = 1;
        values[Intervals + 1] = 1;
        for (var node = 0; node <= Intervals; node++)
        {
            var rise = values[node + 1] - values[node];
            var start = slopes[node];
            var end = slopes[node + 1];
            _pieces[node] = new Cubic(values[node], start, 3 * rise - 2 * start - end, start + end - 2 * rise);
        }

        Lowest = ValueAt(Array.FindLastIndex(values, value => value < NegligibleTail));
        Highest = ValueAt(Array.FindIndex(values, value => value > 1 - NegligibleTail));
    }

    public static StandardShape Gaussian { get; } = new(z => Normal.CDF(0, 1, z), z => Normal.PDF(0, 1, z));

    /// <summary>
    /// The function that the table was made from, for tails in which its error would be large beside the value.
    /// </summary>
    public Func<double, double> ExactCdf { get; }

    /// <summary>The value below which lies a negligible probability; infinite for a heavy tail.</summary>
    public double Lowest { get; }

    public double Highest { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cdf(double z)
    {
        var position = (z / (Spread + Math.Abs(z)) + 1) * (Intervals / 2);
        var node = double.ConvertToIntegerNative<int>(position);
        var t = position - node;
        var piece = _pieces[node];
        return piece.Constant + t * (piece.Linear + t * (piece.Square + t * piece.Cube));
    }

    /// <summary>
    /// Writes the probability up to <paramref name="first"/>, then that in each further step, and returns their sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double WriteDifferences(double first, double step, Span<double> probabilities)
    {
        var below = 0.0;
        for (var i = 0; i < probabilities.Length; i++)
        {
            var cumulative = double.MaxNative(below, double.MinNative(Cdf(first + i * step), 1));
            probabilities[i] = cumulative - below;
            below = cumulative;
        }

        return below;
    }

    private static double ValueAt(int node)
    {
        var u = 2.0 * node / Intervals - 1;
        return Spread * u / (1 - Math.Abs(u));
    }

    /// <summary>The coefficients of one piece, in the share t of its width.</summary>
    private readonly record struct Cubic(double Constant, double Linear, double Square, double Cube);
}
