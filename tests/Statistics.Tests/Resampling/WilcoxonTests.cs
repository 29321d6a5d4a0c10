using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Resampling;

namespace Quadrat.Statistics.Tests.Resampling;

/// <summary>Expected values are from R 4.2: wilcox.test, and with ties, enumeration of every permutation.</summary>
public class WilcoxonTests
{
    private static readonly double[] TiedFirst = [3, 5, 5, 7, 8, 8, 9, 12];
    private static readonly double[] TiedSecond = [1, 3, 3, 4, 5, 8, 6, 12];

    [Fact]
    public void Two_samples_match_R() =>
        AssertTest(
            35,
            0.254412254412254,
            0.244623605126983,
            Wilcoxon.RankSum([0.80, 0.83, 1.89, 1.04, 1.45, 1.38, 1.91, 1.64, 0.73, 1.46], [1.15, 0.88, 0.90, 0.74, 1.21])
        );

    [Fact]
    public void Pairs_match_R() =>
        AssertTest(
            40,
            0.0390625,
            0.0440109840129515,
            Wilcoxon.SignedRank(
                [1.83, 0.50, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.30],
                [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29]
            )
        );

    [Fact]
    public void Two_tied_samples_match_R() =>
        AssertTest(44.5, 0.2001554001554, 0.203204711025394, Wilcoxon.RankSum(TiedFirst, TiedSecond));

    [Fact]
    public void Tied_pairs_with_zero_differences_match_R() =>
        AssertTest(21, 0.03125, 0.0320148572831348, Wilcoxon.SignedRank(TiedFirst, TiedSecond));

    [Theory]
    [InlineData(80, true)]
    [InlineData(150, false)]
    public void Large_samples_approach_the_normal_approximation_in_either_order(int size, bool isExact)
    {
        var random = new RandomStream(1);
        double[] first = [.. Enumerable.Range(0, size).Select(_ => (double)random.Next(30))];
        double[] second = [.. Enumerable.Range(0, size + 7).Select(_ => (double)random.Next(33))];

        var test = Wilcoxon.RankSum(first, second);

        Assert.Equal(isExact, test.IsExact);
        Assert.Equal(test.NormalPValue, test.PValue, 0.003);
        Assert.Equal(test.PValue, Wilcoxon.RankSum(second, first).PValue, 1e-12);
    }

    [Fact]
    public void Nothing_to_rank_gives_no_p_value()
    {
        Assert.Equal(double.NaN, Wilcoxon.RankSum([], [1]).PValue);
        Assert.Equal(double.NaN, Wilcoxon.SignedRank([1, 2], [1, 2]).PValue);
    }

    private static void AssertTest(double statistic, double exact, double normal, RankTest test)
    {
        Assert.Equal(statistic, test.Statistic);
        Assert.Equal(exact, test.PValue, 1e-12);
        Assert.Equal(normal, test.NormalPValue, 1e-12);
    }
}
