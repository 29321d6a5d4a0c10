using Quadrat.Analyses.Coexistence;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Coexistence;

public class PlantPairTests
{
    private static readonly CompetitorLimits Unlimited = new(double.NegativeInfinity, double.PositiveInfinity, 500);

    [Fact]
    public void The_papers_first_figure_has_its_closed_form_areas()
    {
        var pair = new PlantPair(
            new(0.9, 1, 0.5, new(-1, double.PositiveInfinity, 1)),
            new(0.6, 1, 0.5, new(-1, double.PositiveInfinity, 2))
        );

        Assert.Equal(1.5, pair.FeasibilityDomain().Area, 1e-12);
        Assert.Equal(2, pair.MonocultureArea, 1e-12);
        Assert.Equal(0.15 / Math.Sqrt(1.25), pair.FeasibilityDomain().SignedDistance(new RatePoint(0.9, 0.6)), 1e-12);
        Assert.Equal(-5, pair.FeasibilityDomain().SignedDistance(new RatePoint(-3, -4)), 1e-12);
        Assert.Equal(0.5, pair.NicheOverlap, 1e-12);
    }

    [Fact]
    public void Exact_areas_and_the_sign_of_the_distance_agree_with_Monte_Carlo_integration()
    {
        const int points = 20_000;
        var random = new RandomStream(1);
        var clipped = 0;
        for (var trial = 0; trial < 60; trial++)
        {
            var pair = new PlantPair(Signed(random), Signed(random));
            var domain = pair.FeasibilityDomain();
            var hits = 0;
            for (var i = 0; i < points; i++)
            {
                var point = new RatePoint(Between(random, -4, 4), Between(random, -4, 4));
                var isFeasible = IsFeasible(pair, point);
                hits += isFeasible ? 1 : 0;
                Assert.Equal(isFeasible, domain.SignedDistance(point) > 0);
            }

            Assert.Equal(domain.Area / 64, (double)hits / points, 4.5 * Math.Sqrt(domain.Area / 64 / points));
            clipped += domain.Area < 0.99 * 4 * Math.Abs(pair.Determinant) ? 1 : 0;
        }

        Assert.InRange(clipped, 15, 55);

        static Competitor Signed(Random random) =>
            new(
                0,
                Between(random, -1, 1),
                Between(random, -1, 1),
                new CompetitorLimits(-1, random.Next(2) == 0 ? 1.5 : double.PositiveInfinity, 2)
            );
    }

    [Fact]
    public void Without_interspecific_effects_the_domain_is_the_monoculture_area_even_under_facilitation()
    {
        var pair = new PlantPair(
            new(1, -0.01, 0, Unlimited with { LowestRate = -1 }),
            new(1, 0.02, 0, Unlimited with { HighestRate = 4 })
        );

        Assert.Equal(4, pair.MonocultureArea, 1e-12);
        Assert.Equal(4, pair.FeasibilityDomain().Area, 1e-12);
        Assert.Equal(CompetitionOutcome.Unbounded, pair.ByInvasion);
    }

    [Fact]
    public void A_singular_matrix_has_no_equilibrium_or_domain_but_still_a_winner()
    {
        var pair = new PlantPair(new(1, 0.25, 0.5, Unlimited), new(1, 0.25, 0.125, Unlimited));

        Assert.Equal(double.NaN, pair.Equilibrium.First);
        Assert.Equal(0, pair.FeasibilityDomain().Area);
        Assert.Equal(-1 / Math.Sqrt(5), pair.FeasibilityDomain().SignedDistance(new RatePoint(1, 1)), 1e-12);
        Assert.Equal((CompetitionOutcome.SecondWins, CompetitionOutcome.Neither), (pair.ByInvasion, pair.BySigns));
    }

    [Fact]
    public void A_negative_determinant_makes_the_signs_mislead()
    {
        var priority = new PlantPair(new(1, 0.1, 0.2, Unlimited), new(1, 0.1, 0.2, Unlimited));
        var exclusion = priority with { Second = priority.Second with { Rate = 3 } };

        Assert.Equal((CompetitionOutcome.Priority, CompetitionOutcome.Coexist), (priority.ByInvasion, priority.BySigns));
        Assert.Equal((CompetitionOutcome.SecondWins, CompetitionOutcome.FirstWins), (exclusion.ByInvasion, exclusion.BySigns));
    }

    [Fact]
    public void A_winner_is_marked_when_its_monoculture_passes_the_limit()
    {
        var pair = new PlantPair(new(6, 0.01, 0.01, Unlimited), new(1, 0.01, 0.01, Unlimited));

        Assert.True(pair.IsAboveLimit(pair.ByInvasion));
        Assert.False((pair with { First = pair.First with { Rate = 4 } }).IsAboveLimit(CompetitionOutcome.FirstWins));
    }

    [Fact]
    public void Competitors_coexist_exactly_when_the_fitness_ratio_lies_within_the_niche_overlap()
    {
        var random = new RandomStream(2);
        for (var trial = 0; trial < 1000; trial++)
        {
            var pair = new PlantPair(Competitive(), Competitive());

            Assert.Equal(
                pair.ByInvasion == CompetitionOutcome.Coexist,
                pair.NicheOverlap < pair.FitnessRatio && pair.FitnessRatio < 1 / pair.NicheOverlap
            );
        }

        Competitor Competitive() => new(random.NextDouble(), random.NextDouble(), random.NextDouble(), Unlimited);
    }

    private static double Between(Random random, double low, double high) => low + (high - low) * random.NextDouble();

    private static bool IsFeasible(PlantPair pair, RatePoint rates)
    {
        var (first, second) = new PlantPair(pair.First with { Rate = rates.X }, pair.Second with { Rate = rates.Y }).Equilibrium;
        return Allows(pair.First.Limits, rates.X, first) && Allows(pair.Second.Limits, rates.Y, second);

        static bool Allows(CompetitorLimits limits, double rate, double plants) =>
            rate > limits.LowestRate && rate < limits.HighestRate && plants > 0 && plants < limits.MostPlants;
    }
}
