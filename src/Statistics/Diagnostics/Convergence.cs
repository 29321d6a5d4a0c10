using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Diagnostics;

/// <summary>
/// Rank-normalised split R-hat and effective sample sizes (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021).
/// Draws that never vary give NaN.
/// </summary>
/// <param name="Mcse">The Monte Carlo standard error of the mean.</param>
public sealed record Convergence(double Rhat, double BulkEss, double TailEss, double Mcse)
{
    private const double Tail = 0.05;

    /// <param name="chains">Of one length.</param>
    public static Convergence Of(IReadOnlyList<double[]> chains)
    {
        var sorted = chains.SelectMany(chain => chain).ToArray();
        Array.Sort(sorted);
        var half = chains[0].Length / 2;
        double[][] split = [.. chains.SelectMany(chain => new[] { chain[..half], chain[^half..] })];
        var median = DrawSummary.Quantile(sorted, 0.5);
        var scores = NormalScores(split);
        return new Convergence(
            Math.Max(ScaleReduction(scores), ScaleReduction(NormalScores(Map(split, draw => Math.Abs(draw - median))))),
            EffectiveSize(scores),
            Math.Min(SizeBelow(DrawSummary.Quantile(sorted, Tail)), SizeBelow(DrawSummary.Quantile(sorted, 1 - Tail))),
            ArrayStatistics.StandardDeviation(sorted) / Math.Sqrt(EffectiveSize(split))
        );

        double SizeBelow(double quantile) => EffectiveSize(Map(split, draw => draw <= quantile ? 1 : 0));
    }

    private static double[][] Map(double[][] chains, Converter<double, double> convert) =>
        Array.ConvertAll(chains, chain => Array.ConvertAll(chain, convert));

    private static double[][] NormalScores(double[][] chains)
    {
        var ranks = ArrayStatistics.RanksInplace([.. chains.SelectMany(chain => chain)], RankDefinition.Average);
        return [.. ranks.Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (ranks.Length + 0.25))).Chunk(chains[0].Length)];
    }

    private static (double Within, double Total) Variances(double[][] chains)
    {
        var within = chains.Average(ArrayStatistics.Variance);
        var between = ArrayStatistics.Variance(Array.ConvertAll(chains, ArrayStatistics.Mean));
        return (within, within * (1 - 1.0 / chains[0].Length) + between);
    }

    private static double ScaleReduction(double[][] chains) =>
        Variances(chains) is var (within, total) ? Math.Sqrt(total / within) : 0;

    /// <summary>Geyer's initial monotone sequence: pairs of autocorrelations are summed while they are positive.</summary>
    private static double EffectiveSize(double[][] chains)
    {
        var length = chains[0].Length;
        var (within, total) = Variances(chains);
        var centred = Array.ConvertAll(chains, Centred);
        var time = -1.0;
        var ceiling = double.PositiveInfinity;
        var lag = 0;
        var even = 1.0;
        var pair = 1 + Autocorrelation(1);
        while (lag < length - 5 && pair > 0)
        {
            ceiling = Math.Min(ceiling, pair);
            time += 2 * ceiling;
            even = Autocorrelation(lag += 2);
            pair = even + Autocorrelation(lag + 1);
        }

        time += pair >= 0 ? even : Math.Max(even, 0);
        var draws = (double)chains.Length * length;
        return total > 0 ? draws / Math.Max(time, 1 / Math.Log10(draws)) : double.NaN;

        double Autocorrelation(int step) =>
            1
            - (
                within
                - centred.Average(chain => TensorPrimitives.Dot<double>(chain.AsSpan(step), chain.AsSpan(..^step))) / length
            ) / total;
    }

    private static double[] Centred(double[] chain)
    {
        var centred = new double[chain.Length];
        TensorPrimitives.Subtract(chain, ArrayStatistics.Mean(chain), centred);
        return centred;
    }
}
