using Quadrat.Analyses.Coexistence;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Coexistence;

/// <summary>
/// Holds the predicted outcomes against the seed-bank model itself, run from each species' arrival among the other.
/// </summary>
public class IteratedOutcomeTests
{
    private const double Rare = 1e-6;
    private const double Explosion = 1e7;

    [Fact]
    public void Mutual_invasion_predicts_where_the_population_model_ends()
    {
        var random = new RandomStream(3);
        var seen = new HashSet<(CompetitionOutcome, bool IsFacilitated, bool IsSingular)>();
        for (var trial = 0; trial < 1500; trial++)
        {
            var (first, second) = (Plant.Random(random), Plant.Random(random));
            second = trial % 10 == 0 ? second with { Own = first.Rival, Rival = first.Own } : second;
            var pair = new PlantPair(first.Competitor, second.Competitor);
            if (IsDecisive(pair.First, pair.Second) && IsDecisive(pair.Second, pair.First))
            {
                Assert.Equal(Iterate(first, second), pair.ByInvasion);
                seen.Add((pair.ByInvasion, Math.Min(first.Rival, second.Rival) < 0, pair.Determinant == 0));
            }
        }

        Assert.Equal(Enum.GetValues<CompetitionOutcome>(), seen.Select(kind => kind.Item1).Distinct().Order());
        Assert.Contains((CompetitionOutcome.Coexist, true, false), seen);
        Assert.Contains((CompetitionOutcome.FirstWins, false, true), seen);
    }

    /// <summary>Far enough from a tie to settle in the years run, and at an equilibrium low enough not to cycle.</summary>
    private static bool IsDecisive(Competitor own, Competitor resident) =>
        Math.Abs(own.Rate) > 0.05
        && !(Math.Abs(own.Rate - own.RivalAlpha * resident.PlantsAlone) < 0.05)
        && !(
            new PlantPair(own, resident) is { ByInvasion: CompetitionOutcome.Coexist } pair
            && own.OwnAlpha * pair.Equilibrium.First > 1.5
        );

    private static CompetitionOutcome Iterate(Plant first, Plant second)
    {
        var (firstAlone, secondAlone) = (Run(first, second, Rare, 0).First, Run(first, second, 0, Rare).Second);
        var ends = new[] { Run(first, second, firstAlone + Rare, Rare), Run(first, second, Rare, secondAlone + Rare) };
        var states = ends.Select(end =>
                !(end.First + end.Second < Explosion)
                    ? CompetitionOutcome.Unbounded
                    : (end.First > Rare, end.Second > Rare) switch
                    {
                        (true, true) => CompetitionOutcome.Coexist,
                        (true, false) => CompetitionOutcome.FirstWins,
                        (false, true) => CompetitionOutcome.SecondWins,
                        _ => CompetitionOutcome.Neither,
                    }
            )
            .Distinct()
            .ToList();
        return states.Contains(CompetitionOutcome.Unbounded) ? CompetitionOutcome.Unbounded
            : states.Count == 1 ? states[0]
            : CompetitionOutcome.Priority;
    }

    private static (double First, double Second) Run(Plant first, Plant second, double x, double y)
    {
        for (var year = 0; year < 4000 && x + y < Explosion; year++)
        {
            (x, y) = (first.Next(x, second.Germination * y), second.Next(y, first.Germination * x));
        }

        return (x, y);
    }

    private sealed record Plant(bool IsRicker, double Germination, double Survival, double Eta, double Own, double Rival)
    {
        public Competitor Competitor => new(IsRicker ? Math.Log(Eta) : Eta - 1, Own, Rival, new CompetitorLimits(-1, 1, 1));

        public static Plant Random(RandomStream random) =>
            new(
                random.Next(2) == 0,
                0.3 + 0.6 * random.NextDouble(),
                random.NextDouble(),
                Math.Exp(1.5 * random.NextDouble() - 0.3),
                0.1 * random.NextDouble() - 0.004,
                0.12 * random.NextDouble() - 0.02
            );

        public double Next(double seeds, double rivalPlants)
        {
            var lambda = Eta * (1 - (1 - Germination) * Survival) / Germination;
            var crowding = Own * Germination * seeds + Rival * rivalPlants;

            // Facilitation can carry the Beverton–Holt denominator through zero, where fecundity has no bound.
            var fecundity = IsRicker ? lambda * Math.Exp(-crowding) : lambda / Math.Max(0.01, 1 + crowding);
            var next = (1 - Germination) * Survival * seeds + Germination * seeds * fecundity;
            return next > 1e-200 ? next : 0;
        }
    }
}
