using MathNet.Numerics.Distributions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Draws the whole number of individuals that an intervention leaves.</summary>
internal static class RandomCounts
{
    // Up to here a binomial count is drawn one individual at a time.
    private const int FewIndividuals = 32;

    /// <summary>
    /// A binomial count in a time that grows with the logarithm of the trials. The middle of n uniform numbers has a beta
    /// distribution, and settles the half of them that lie on its far side from the chance.
    /// </summary>
    public static double Successes(double trials, double chance, Random random)
    {
        if (chance is <= 0 or >= 1)
        {
            return chance >= 1 ? trials : 0;
        }

        if (trials <= FewIndividuals)
        {
            return Binomial.Sample(random, chance, (int)trials);
        }

        var rank = Math.Floor(trials / 2) + 1;
        var middle = Beta.Sample(random, rank, trials + 1 - rank);
        return middle >= chance
            ? Successes(rank - 1, chance / middle, random)
            : rank + Successes(trials - rank, (chance - middle) / (1 - middle), random);
    }

    /// <summary>Rounds up with the chance of the fraction, which keeps the mean.</summary>
    public static double Whole(double value, Random random) =>
        Math.Abs(value - Math.Round(value)) < 1e-9 ? Math.Round(value) : Math.Floor(value + random.NextDouble());
}
