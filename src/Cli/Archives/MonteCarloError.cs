using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Quadrat.Cli.Archives;

/// <summary>How far two builds of one result may lie apart by chance alone, judged from its values under several seeds.</summary>
internal static class MonteCarloError
{
    /// <summary>The chance that a sound pipeline fails, over all its results together.</summary>
    private const double FalseAlarmRate = 0.01;

    private const double UsualErrors = 4;

    /// <summary>A share of 400 draws that is 0 under every seed can still be up to 3/400 (the rule of three).</summary>
    private const double UnseenShare = 3.0 / 400;

    /// <summary>What other processors' rounding does to a result that no random number enters.</summary>
    public static double Rounding(double value) => (1e-6 * Math.Abs(value)) + 1e-12;

    /// <summary>A difference within this is accepted without more seeds. Each build has its own error, hence √2.</summary>
    public static double Usual(IReadOnlyList<double> bySeed) => UsualErrors * Math.Sqrt(2) * Spread(bySeed);

    /// <summary>The largest difference accepted: Student's t, for an estimated spread, with Bonferroni's correction.</summary>
    /// <param name="isRandom">Whether any result of its stage changes with the seed.</param>
    public static double Limit(IReadOnlyList<double> bySeed, int results, bool isRandom)
    {
        var defined = bySeed.Count(double.IsFinite);
        if (defined < 2)
        {
            return 0;
        }

        var errors = -StudentT.InvCDF(0, 1, defined - 1, FalseAlarmRate / (2 * results));
        var isAtEdge = isRandom && (bySeed.All(value => value == 0) || bySeed.All(value => value == 1));
        return isAtEdge ? UnseenShare : Math.Max(errors, UsualErrors) * Math.Sqrt(2) * Spread(bySeed);
    }

    private static double Spread(IReadOnlyList<double> bySeed)
    {
        var defined = bySeed.Where(double.IsFinite).ToList();
        return defined.Count < 2 ? 0 : defined.StandardDeviation();
    }
}
