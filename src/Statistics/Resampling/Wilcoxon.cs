using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Resampling;

/// <summary>The result of one of Wilcoxon's tests.</summary>
/// <param name="Statistic">W for two samples and V for pairs, as R defines them.</param>
/// <param name="PValue">Two-sided: twice the smaller tail, at most 1. NaN when there is nothing to rank.</param>
/// <param name="NormalPValue">The corrected normal approximation, which R 4.2 gives for tied data.</param>
/// <param name="IsExact">False above <see cref="Wilcoxon.MostExact"/> values, where the approximation stands in.</param>
public sealed record RankTest(double Statistic, double PValue, double NormalPValue, bool IsExact);

/// <summary>Wilcoxon's tests by their exact permutation distributions. Tied values share their mean rank.</summary>
public static class Wilcoxon
{
    /// <summary>The exact two-sample distribution takes time as the fourth power of the number of values.</summary>
    public const int MostExact = 200;

    public static RankTest RankSum(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        if (first.Count == 0 || second.Count == 0)
        {
            return new RankTest(double.NaN, double.NaN, double.NaN, IsExact: true);
        }

        var ranks = first.Concat(second).Ranks(RankDefinition.Average);
        var m = (double)first.Count;
        var n = (double)second.Count;
        var sum = ranks.Take(first.Count).Sum();
        var statistic = sum - m * (m + 1) / 2;
        var normal = NormalPValue(deviation: statistic - m * n / 2, variance: m * n / (m + n) * ranks.Variance());
        var smaller = m <= n ? ranks[..first.Count] : ranks[first.Count..];
        return ranks.Length > MostExact
            ? new RankTest(statistic, normal, normal, IsExact: false)
            : new RankTest(statistic, TwoSided(SubsetSums(ranks, smaller.Length), smaller.Sum()), normal, IsExact: true);
    }

    /// <summary>Pairs that do not differ are left out, as in R.</summary>
    public static RankTest SignedRank(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(second.Count, first.Count);
        double[] differences = [.. first.Zip(second, (a, b) => a - b).Where(difference => difference != 0)];
        if (differences.Length == 0)
        {
            return new RankTest(0, double.NaN, double.NaN, IsExact: true);
        }

        var ranks = differences.Select(Math.Abs).Ranks(RankDefinition.Average);
        var statistic = ranks.Where((_, i) => differences[i] > 0).Sum();
        var normal = NormalPValue(deviation: statistic - ranks.Sum() / 2, variance: ranks.Sum(rank => rank * rank) / 4);
        return ranks.Length > MostExact
            ? new RankTest(statistic, normal, normal, IsExact: false)
            : new RankTest(statistic, TwoSided(SignedSums(ranks), statistic), normal, IsExact: true);
    }

    // Mean ranks are multiples of a half, so distributions are indexed by twice the rank sum.
    private static int Doubled(double rank) => (int)Math.Round(2 * rank);

    /// <summary>In how many ways <paramref name="size"/> of the ranks give each sum.</summary>
    private static double[] SubsetSums(double[] ranks, int size)
    {
        var length = Doubled(ranks.OrderDescending().Take(size).Sum()) + 1;
        var ways = Enumerable.Range(0, size + 1).Select(_ => new double[length]).ToArray();
        ways[0][0] = 1;
        foreach (var rank in ranks.Select(Doubled))
        {
            for (var taken = size; taken > 0; taken--)
            {
                var shifted = ways[taken].AsSpan(rank);
                TensorPrimitives.Add(shifted, ways[taken - 1].AsSpan(0, length - rank), shifted);
            }
        }

        return ways[size];
    }

    /// <summary>In how many ways any subset of the ranks gives each sum.</summary>
    private static double[] SignedSums(double[] ranks)
    {
        var ways = new double[Doubled(ranks.Sum()) + 1];
        ways[0] = 1;
        foreach (var rank in ranks.Select(Doubled))
        {
            for (var sum = ways.Length - 1; sum >= rank; sum--)
            {
                ways[sum] += ways[sum - rank];
            }
        }

        return ways;
    }

    private static double TwoSided(double[] ways, double observed)
    {
        var index = Doubled(observed);
        var atMost = ways[..(index + 1)].Sum();
        var atLeast = ways[index..].Sum();
        return Math.Min(1, 2 * Math.Min(atMost, atLeast) / ways.Sum());
    }

    private static double NormalPValue(double deviation, double variance) =>
        variance > 0 ? 2 * Normal.CDF(0, 1, -Math.Max(0, Math.Abs(deviation) - 0.5) / Math.Sqrt(variance)) : double.NaN;
}
