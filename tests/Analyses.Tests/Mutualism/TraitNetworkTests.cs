using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Analyses.Mutualism;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Tests.Mutualism;

public sealed class TraitNetworkTests
{
    private static readonly Guild[] Guilds = [new("plant", 3, 3, 2, 10_000), new("pollinator", 5, 2, 2, 3000)];
    private static readonly NetworkDynamics Dynamics = new(Duration: 100, StartingShare: 0.1, Threshold: 1);
    private static readonly NetworkScenario Steady = new("steady", null, ["resident"], 0);
    private static readonly NetworkScenario Shifting = Steady with { Change = Expression.Parse("1 - exp(-t / 10)") };

    [Fact]
    public void Coefficients_agree_with_numerical_integration_of_their_definitions()
    {
        var species = RandomSpecies(6, new Random(1), mostBenefit: 0.2);
        var network = new Network(species, 0.2);
        foreach (var (i, own) in species.Index())
        {
            var within = own.ResourceNeed * Meeting(own.Niche, own.Niche);
            foreach (var (j, other) in species.Index().Where(other => other.Index != i))
            {
                var competes = own.Guild == other.Guild;
                Assert.Equal(
                    competes ? other.ResourceNeed * Meeting(own.Niche, other.Niche) / within : 0,
                    network.Competition[i][j],
                    1e-8
                );
                Assert.Equal(
                    competes ? 0 : other.Benefit * Meeting(own.Matching, other.Matching) / within,
                    network.Mutualism[i][j],
                    1e-8
                );
            }

            // The trait's density, scaled to touch the resources' density at the species' mean, over the need of one individual.
            var scale =
                own.Guild.Resources
                * Normal.PDF(own.Guild.Optimum, own.Guild.Width, own.Niche.Mean)
                / Density(own.Niche, own.Niche.Mean);
            Assert.Equal(Over(own.Niche, x => scale * Density(own.Niche, x)) / own.ResourceNeed, own.Capacity(0), 1e-6);
        }
    }

    [Fact]
    public void One_species_grows_logistically()
    {
        var species = RandomSpecies(1, new Random(2), 0)[0];
        var (capacity, start) = (species.Capacity(0), 0.1 * species.IdealCapacity);
        var rate = species.GrowthRate * capacity / species.IdealCapacity;

        var run = Dynamics.Run(new Network([species], 0.2), Steady, null);

        Assert.All(Dynamics.Times.Zip(run.Trajectory), step =>
            Assert.Equal(capacity / (1 + (((capacity / start) - 1) * Math.Exp(-rate * step.First))), step.Second[0], 1e-4)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Fifty_species_settle_at_the_stable_solution_of_the_survivors_linear_system(bool competing)
    {
        var network = new Network(RandomSpecies(50, new Random(3), mostBenefit: 0.01), 0.2, competing);

        var run = Dynamics.Run(network, Shifting, null);

        Assert.Equal(NetworkFate.Equilibrium, run.Fate);
        int[] alive = [.. Enumerable.Range(0, 50).Where(i => run.Equilibrium.Abundances[i] > 0)];
        var matrix = Matrix<double>.Build.Dense(alive.Length, alive.Length, (i, j) =>
            i == j ? 1 : network.Competition[alive[i]][alive[j]] - network.Mutualism[alive[i]][alive[j]]
        );
        var solution = matrix.Solve(Vector<double>.Build.Dense(alive.Length, i => network.Species[alive[i]].Capacity(1)));
        var jacobian = matrix.MapIndexed(
            (i, _, value) => -value * solution[i] * network.Species[alive[i]].GrowthRate / network.Species[alive[i]].IdealCapacity
        );
        Assert.Equal(solution, alive.Select(i => run.Equilibrium.Abundances[i]), (a, b) => Math.Abs(a - b) < 1e-4 * a);
        Assert.All(jacobian.Evd().EigenValues, value => Assert.True(value.Real < 0));
        Assert.Equal(50 - alive.Length, run.LostAt.Count(double.IsFinite));
        Assert.InRange(alive.Length, competing ? 4 : 50, competing ? 40 : 50);
    }

    /// <summary>Two mutualists are bounded just if the product of their coefficients is below 1.</summary>
    [Theory]
    [InlineData(0.98, false)]
    [InlineData(1.02, true)]
    [InlineData(50, true)]
    public void Mutualism_stronger_than_self_limitation_is_unbounded(double coefficient, bool isUnbounded)
    {
        var fate = isUnbounded ? NetworkFate.Unbounded : NetworkFate.Equilibrium;
        var trait = new Trait(4, 1);
        var network = new Network(
            [.. Guilds.Select(guild => new Species(guild.Name, guild, "resident", 1, 1, trait, trait, coefficient))],
            0.2
        );

        var run = Dynamics.Run(network, Steady, null);

        Assert.Equal(fate, run.Fate);
        Assert.Equal(isUnbounded, double.IsNaN(run.Equilibrium.Abundances[0]));
        Assert.Equal(fate, Dynamics.Run(network, Shifting with { Add = [] }, run).Fate);
    }

    [Fact]
    public void A_cycling_environment_has_no_equilibrium() =>
        Assert.Equal(
            NetworkFate.Unsettled,
            Dynamics
                .Run(
                    new Network(RandomSpecies(2, new Random(4), 0), 0.2),
                    Steady with
                    {
                        Change = Expression.Parse("sin(t)^2"),
                    },
                    null
                )
                .Fate
        );

    private static List<Species> RandomSpecies(int count, Random random, double mostBenefit)
    {
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new Species(
                    $"s{i}",
                    Guilds[i % 2],
                    "resident",
                    Between(1, 1.5),
                    Between(1, 2),
                    new Trait(Between(0, 6), Between(0.2, 1)),
                    new Trait(Between(1, 2), Between(0.2, 1)),
                    Between(0, mostBenefit)
                )),
        ];

        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
    }

    /// <summary>∫ f(x) (g ∗ h)(x) dx, where h is the chance of meeting at a distance.</summary>
    private static double Meeting(Trait first, Trait second) =>
        Over(first, x =>
            Density(first, x)
            * Over(second, y => Density(second, y) * Math.Exp(-Math.Pow((x - y) / ((first.Width + second.Width) / 5), 2) / 2))
        );

    private static double Density(Trait trait, double x) => Normal.PDF(trait.Mean, trait.Width, x);

    private static double Over(Trait trait, Func<double, double> integrand) =>
        Integrate.GaussLegendre(integrand, trait.Mean - (8 * trait.Width), trait.Mean + (8 * trait.Width), 256);
}
