using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Diagnostics;

/// <summary>
/// Rank-normalised split R-hat and effective sample sizes (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021).
/// Draws that never vary give NaN.
/// </summary>
/// <param name="Mcse">The Monte Carlo standard error of the mean.</param>
internal sealed record Convergence(double Rhat, double BulkEss, double TailEss, double Mcse)
{
    private const double Tail = 0.05;

    /// <param name="chains">Of one length.</param>
    public static Convergence Of(IReadOnlyList<double[]> chains)
    {
        var sorted = chains.SelectMany(chain => chain).ToArray();
        Array.Sort(sorted);
        var half = chains[0].Length / 2;
        double[][] split = [.. chains.SelectMany(chain => new[] { chain[..half], chain[^half..] })];
        var scores = NormalScores(split);

        // Distances from the median show chains that agree in their centre but not in their spread.
        var median = DrawSummary.Quantile(sorted, 0.5);
        var foldedScores = NormalScores(Map(split, draw => Math.Abs(draw - median)));
        var rhat = Math.Max(ScaleReduction(scores), ScaleReduction(foldedScores));
        var tailEss = Math.Min(SizeBelow(DrawSummary.Quantile(sorted, Tail)), SizeBelow(DrawSummary.Quantile(sorted, 1 - Tail)));
        var mcse = ArrayStatistics.StandardDeviation(sorted) / Math.Sqrt(EffectiveSize(split));
        return new Convergence(rhat, BulkEss: EffectiveSize(scores), tailEss, mcse);

        double SizeBelow(double quantile) => EffectiveSize(Map(split, draw => draw <= quantile ? 1 : 0));
    }

    private static double[][] Map(double[][] chains, Converter<double, double> convert) =>
        Array.ConvertAll(chains, chain => Array.ConvertAll(chain, convert));

    /// <summary>Each draw's rank among those of all the chains, as a normal quantile with Blom's offset of 3/8.</summary>
    private static double[][] NormalScores(double[][] chains)
    {
        var ranks = ArrayStatistics.RanksInplace([.. chains.SelectMany(chain => chain)], RankDefinition.Average);
        return [.. ranks.Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (ranks.Length + 0.25))).Chunk(chains[0].Length)];
    }

    /// <summary>
    /// The mean variance within a chain, and the estimate of the posterior's variance that adds the part between chains.
    /// </summary>
    private static (double Within, double Total) Variances(double[][] chains)
    {
        var within = chains.Average(ArrayStatistics.Variance);
        var between = ArrayStatistics.Variance(Array.ConvertAll(chains, ArrayStatistics.Mean));
        return (within, within * (1 - 1.0 / chains[0].Length) + between);
    }

    private static double ScaleReduction(double[][] chains)
    {
        var (within, total) = Variances(chains);
        return Math.Sqrt(total / within);
    }

    /// <summary>Geyer's initial monotone sequence: pairs of autocorrelations are summed while they are positive.</summary>
    private static double EffectiveSize(double[][] chains)
    {
        var length = chains[0].Length;
        var (within, total) = Variances(chains);
        var centred = Array.ConvertAll(chains, Centred);

        // The autocorrelation time is −1 + 2 Σ (ρ₂ₖ + ρ₂ₖ₊₁), where no pair may count for more than the one before it.
        var time = -1.0;
        var ceiling = double.PositiveInfinity;
        var lag = 0;
        var even = 1.0;
        var pair = 1 + Autocorrelation(1);
        while (lag < length - 5 && pair > 0)
        {
            ceiling = Math.Min(ceiling, pair);
            time += 2 * ceiling;
            lag += 2;
            even = Autocorrelation(lag);
            pair = even + Autocorrelation(lag + 1);
        }

        // The last even term steadies the estimate for antithetic chains, whose size is also capped at draws × log₁₀ draws.
        time += pair >= 0 ? even : Math.Max(even, 0);
        var draws = (double)chains.Length * length;
        return total > 0 ? draws / Math.Max(time, 1 / Math.Log10(draws)) : double.NaN;

        double Autocorrelation(int step)
        {
            var products = centred.Average(chain => TensorPrimitives.Dot<double>(chain.AsSpan(step), chain.AsSpan(..^step)));
            var autocovariance = products / length;
            return 1 - (within - autocovariance) / total;
        }
    }

    private static double[] Centred(double[] chain)
    {
        var centred = new double[chain.Length];
        TensorPrimitives.Subtract(chain, ArrayStatistics.Mean(chain), centred);
        return centred;
    }
}
