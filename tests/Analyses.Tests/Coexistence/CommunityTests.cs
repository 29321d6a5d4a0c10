using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Analyses.Coexistence;
using Quadrat.Analyses.Coexistence.Communities;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Coexistence;

/// <summary>Holds the results for many species against random points, and against the seed-bank model written out.</summary>
public class CommunityTests
{
    private static readonly CrowdingCurve Ricker = new(Expression.Parse("log(eta)"));

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(6)]
    public void The_niche_difference_is_the_share_of_random_rates_that_are_feasible(int count)
    {
        const int points = 40_000;
        var random = new RandomStream(1, count);
        for (var trial = 0; trial < 4; trial++)
        {
            var alphas = CreateMatrix.Dense(count, count, (i, j) => i == j ? 1 : 0.8 * random.NextDouble() - 0.35);
            var rates = CreateMatrix.Dense(count, points, (_, _) => random.NextNormal());
            var feasible = (alphas.Inverse() * rates).ToColumnArrays().Count(plants => plants.Min() > 0);

            var expected = points * StructuralDifferences.Niche(alphas, random) / Math.Pow(2, count);

            Assert.Equal(expected, feasible, 4 * Math.Sqrt(expected) + 0.01 * expected);
        }
    }

    [Theory]
    [InlineData(5, 0.3)]
    [InlineData(17, 0.3)]
    [InlineData(17, 0.01)]
    [InlineData(8, 1e-4)]
    [InlineData(20, 3)]
    public void A_cone_too_narrow_for_random_rates_has_the_angle_of_an_integral_over_its_face(int count, double ownExcess)
    {
        var random = new RandomStream(2, count);
        var alphas = CreateMatrix.Dense(count, count, (i, j) => 1 + (i == j ? ownExcess : 0.3 * ownExcess * random.NextDouble()));

        // The solid angle is |det A| ∫ |A x|^−n dx over the simplex, and the whole sphere is 2 π^(n/2) / Γ(n/2).
        var points = CreateMatrix.Dense(count, 4000, (_, _) => -Math.Log(random.NextDouble())).NormalizeColumns(1);
        var mean = (alphas * points).ColumnNorms(2).Average(length => Math.Pow(length, -count));
        var angle = Math.Abs(alphas.Determinant()) * mean / SpecialFunctions.Gamma(count);
        var expected = Math.Pow(2, count) * angle * SpecialFunctions.Gamma(count / 2.0) / (2 * Math.Pow(Math.PI, count / 2.0));

        Assert.Equal(1, StructuralDifferences.Niche(alphas, random) / expected, 0.05);
    }

    [Fact]
    public void The_niche_difference_of_many_species_is_precise_whatever_their_order_and_signs()
    {
        const int count = 17;
        var random = new RandomStream(5);
        var errors = new List<double>();
        for (var trial = 0; trial < 60; trial++)
        {
            var least = -0.25 * (trial % 3);
            var alphas = CreateMatrix.Dense(count, count, (i, j) => i == j ? 1 : least + random.NextDouble());
            var reversed = CreateMatrix.Dense(count, count, (i, j) => alphas[count - 1 - i, count - 1 - j]);
            var ratio = StructuralDifferences.Niche(alphas, random) / StructuralDifferences.Niche(reversed, random);
            errors.Add(Math.Abs(Math.Log(ratio)));
        }

        Assert.InRange(errors.Average(), 0, 0.05);
        Assert.InRange(errors.Max(), 0, 0.2);
    }

    [Fact]
    public void Species_that_ignore_each_other_have_the_widest_niches_and_a_fitness_angle_from_the_diagonal()
    {
        var alphas = CreateMatrix.DenseOfDiagonalArray([0.1, 2, 0.3, 4]);

        Assert.Equal(1, StructuralDifferences.Niche(alphas, new RandomStream(1)), 1e-12);
        Assert.Equal(60, StructuralDifferences.Fitness(alphas, CreateVector.DenseOfArray([3.0, 0, 0, 0])), 1e-12);
        Assert.Equal(0, StructuralDifferences.Niche(CreateMatrix.Dense(4, 4, 1.0), new RandomStream(1)));
    }

    [Fact]
    public void A_subset_is_stable_and_uninvadable_exactly_when_the_model_returns_to_it()
    {
        var random = new RandomStream(3);
        var seen = new HashSet<(EquilibriumKind, bool IsEnd)>();
        for (var trial = 0; trial < 60; trial++)
        {
            var model = RickerPlants.Random(random, count: 3 + trial % 3, highestRate: 3.5);
            var community = model.Community;
            var ends = EndStates.Of(community);
            for (var subset = 1; subset <= community.Everyone; subset++)
            {
                var kind = community.EquilibriumOf(subset);
                var equilibrium = model.Equilibrium(community.Members(subset));
                Assert.Equal(kind != EquilibriumKind.NotFeasible, equilibrium.Min() >= 0);
                if (kind != EquilibriumKind.NotFeasible && model.ReturnsTo(equilibrium, invaded: false) is { } isStable)
                {
                    Assert.Equal(isStable, kind == EquilibriumKind.Stable);
                }

                if (kind == EquilibriumKind.Stable && model.ReturnsTo(equilibrium, invaded: true) is { } isEnd)
                {
                    Assert.Equal(isEnd, ends.Contains(subset));
                    seen.Add((kind, isEnd));
                }
                else if (kind != EquilibriumKind.Stable)
                {
                    Assert.DoesNotContain(subset, ends);
                    seen.Add((kind, false));
                }
            }
        }

        Assert.Equal(4, seen.Count);
    }

    [Fact]
    public void A_projection_follows_the_model_to_an_end_state()
    {
        var random = new RandomStream(4);
        var settled = 0;
        for (var trial = 0; trial < 40; trial++)
        {
            var model = RickerPlants.Random(random, count: 4 + trial % 7, highestRate: 1.5);
            double[] plants = [.. model.Rates.Select(_ => 1.0)];

            var projection = new CommunityProjection(model.Community, plants, years: 20);

            for (var year = 1; year <= 20; year++)
            {
                plants = model.Next(plants);
                Assert.All(plants.Zip(projection.Path[year]), pair => Assert.Equal(1, pair.First / pair.Second, 1e-9));
            }

            settled += EndStates.Of(model.Community).Contains(projection.Survivors!.Value) ? 1 : 0;
        }

        // A few communities are still on their way after the long run, or cycle.
        Assert.InRange(settled, 37, 40);
    }

    [Theory]
    [InlineData(2.3)]
    [InlineData(3.5)]
    [InlineData(8)]
    public void Without_seed_banks_a_Ricker_resident_acts_as_its_equilibrium_however_it_cycles(double rate)
    {
        var resident = new Competitor(rate, 0.1, 0, new CompetitorLimits(-1, 1, 1));
        var invader = new YearlyGrowth(Ricker, 1, Math.Exp(2), []);

        var growth = invader.InvasionOverCycles(0.05, resident, new YearlyGrowth(Ricker, 1, Math.Exp(rate), []));

        Assert.Equal(2 - 0.05 * rate / 0.1, growth, 0.001);
    }

    [Theory]
    [InlineData("eta - 1", 0.5, 1.5)]
    [InlineData("log(eta)", 1, Math.E)]
    [InlineData("eta^(1 / b) - 1", 0.5, 2.25)]
    [InlineData("b * (1 - 1 / eta)", 0.5, 4.0 / 3)]
    [InlineData("(eta - 1) / eta", 0.5, 2)]
    [InlineData("(eta - 1) / eta", 1.5, double.PositiveInfinity)]
    [InlineData("1 - 1 / eta", 1.5, double.PositiveInfinity)]
    [InlineData("eta - 1", -2, 0)]
    public void The_vital_rate_gives_back_its_density_function(string vitalRate, double crowding, double divisor) =>
        Assert.Equal(divisor, Math.Exp(new CrowdingCurve(Expression.Parse(vitalRate)).LogFactor(crowding, [0, 2])), 1e-8);

    private sealed record RickerPlants(double[] Rates, Matrix<double> Alphas, double[] Turnovers)
    {
        public PlantCommunity Community =>
            new(
                CreateVector.DenseOfArray(Rates),
                Alphas,
                Turnovers,
                [.. Rates.Select((rate, i) => new YearlyGrowth(Ricker, Turnovers[i], Math.Exp(rate), []))]
            );

        public static RickerPlants Random(RandomStream random, int count, double highestRate) =>
            new(
                [.. Enumerable.Range(0, count).Select(_ => highestRate * (1.1 * random.NextDouble() - 0.1))],
                CreateMatrix.Dense(count, count, (i, j) => i == j ? 0.1 : 0.14 * random.NextDouble() - 0.005),
                [.. Enumerable.Range(0, count).Select(_ => 0.4 + 0.6 * random.NextDouble())]
            );

        public double[] Equilibrium(int[] members)
        {
            var isMember = CreateVector.Dense(Rates.Length, i => members.Contains(i) ? 1.0 : 0);
            var system = Alphas.MapIndexed((i, j, alpha) => isMember[i] * isMember[j] * alpha + (i == j ? 1 - isMember[i] : 0));
            return system.Solve(isMember.PointwiseMultiply(CreateVector.DenseOfArray(Rates))).ToArray();
        }

        public double[] Next(double[] plants)
        {
            var next = new double[plants.Length];
            for (var i = 0; i < plants.Length; i++)
            {
                var crowding = 0.0;
                for (var j = 0; j < plants.Length; j++)
                {
                    crowding += Alphas[i, j] * plants[j];
                }

                next[i] = plants[i] * (1 - Turnovers[i] + Turnovers[i] * Math.Exp(Rates[i] - crowding));
            }

            return next;
        }

        /// <summary>Whether a small disturbance dies away or grows; null if it does neither within the years run.</summary>
        public bool? ReturnsTo(double[] equilibrium, bool invaded)
        {
            double[] plants = [.. equilibrium.Select((count, i) => count > 0 || invaded ? count + 1e-7 * (i + 1) : 0)];
            for (var year = 0; year < 3000; year++)
            {
                plants = Next(plants);
                var distance = Distance.Manhattan(plants, equilibrium);
                if (distance is < 1e-11 or > 1e-2)
                {
                    return distance < 1e-11;
                }
            }

            return null;
        }
    }
}
