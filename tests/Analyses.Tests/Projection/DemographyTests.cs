using MathNet.Numerics.LinearAlgebra;
using Quadrat.Analyses.Projection.Demography;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>The matrix-free analyses against dense linear algebra, on random life cycles.</summary>
public class DemographyTests
{
    private static readonly Scenario[] Scenarios = [new("none", []), new("one", [2], AbsenceRule.Frequency), new("all", [1, 2])];

    public static TheoryData<int, int> LifeCycles =>
        new()
        {
            { 1, 0 },
            { 2, 1 },
            { 3, 1 },
            { 4, 3 },
            { 5, 2 },
        };

    [Theory]
    [MemberData(nameof(LifeCycles))]
    public void Lambda_and_both_eigenvectors_match_the_dense_matrix(int seed, int banks)
    {
        var rates = InventedLife.Random(seed, banks);
        var stable = new StableState(new Kernel<double>(rates, Scenarios));

        foreach (var (i, scenario) in Scenarios.Index())
        {
            var (u, f) = InventedLife.Dense(rates, scenario);
            var (w, v) = (
                Vector<double>.Build.Dense(stable.Structure[i]),
                Vector<double>.Build.Dense(stable.ReproductiveValue[i])
            );
            Assert.Equal(InventedLife.SpectralRadius(u + f), stable.Lambda[i], 1e-8);
            Assert.Equal(0, ((u + f) * w - stable.Lambda[i] * w).InfinityNorm(), 1e-8);
            Assert.Equal(0, (v * (u + f) - stable.Lambda[i] * v).InfinityNorm() / v.Maximum(), 1e-8);
            Assert.Equal(1, w.Sum(), 1e-12);
            Assert.Equal(1, v * w, 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(LifeCycles))]
    public void Life_history_matches_the_fundamental_matrix(int seed, int banks)
    {
        var rates = InventedLife.Random(seed, banks);

        foreach (var (scenario, life) in Scenarios.Zip(LifeHistory.Of(new StableState(new Kernel<double>(rates, Scenarios)))))
        {
            var (u, f) = InventedLife.Dense(rates, scenario);
            var visits = (Matrix<double>.Build.DenseIdentity(u.RowCount) - u).Inverse();
            var r0 = (f * visits).Trace(); // The next-generation matrix has rank one.
            Assert.Equal(1, life.NetReproductiveRate.Value / r0, 1e-7);
            Assert.Equal((visits * Vector<double>.Build.Dense(rates.Recruit())).Sum(), life.LifeExpectancy.Value, 1e-6);
            Assert.Equal(Math.Log(r0) / Math.Log(InventedLife.SpectralRadius(u + f)), life.GenerationTime.Value, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(LifeCycles))]
    public void Elasticities_match_finite_differences_of_the_dense_lambda(int seed, int banks)
    {
        var rates = InventedLife.Random(seed, banks);
        var found = Elasticities
            .Of(new StableState(new Kernel<double>(rates, Scenarios)))
            .ToDictionary(e => e.Rate, e => e.ByScenario[1]);

        foreach (var (rate, scaled) in Elasticities.Scalings(rates))
        {
            var (more, less) = (
                InventedLife.DenseLambda(scaled(1.001), Scenarios[1]),
                InventedLife.DenseLambda(scaled(0.999), Scenarios[1])
            );
            Assert.Equal(Math.Log(more / less) / 0.002, found[rate], 1e-5);
        }

        Assert.Equal(found["fecundity"], found["establishment"], 1e-8);
        if (banks == 0)
        {
            Assert.Equal(1, found["survival"] + found["fecundity"], 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(LifeCycles))]
    public void Contributions_add_up_to_the_difference_from_no_partners(int seed, int banks)
    {
        var stable = new StableState(new Kernel<double>(InventedLife.Random(seed, banks), Scenarios));

        var contributions = ResponseExperiment.Contributions(stable);

        Assert.All(Enumerable.Range(0, 3), i => Assert.Equal(stable.Lambda[i] - stable.Lambda[0], contributions[i].Sum(), 1e-10));
        Assert.Equal(0, contributions[2][2], 1e-15); // Flowering is the same in every state.
    }

    [Fact]
    public void Each_contribution_is_near_the_change_in_lambda_from_that_rate_alone()
    {
        var rates = InventedLife.Random(7, 1);
        var (all, vacant) = (Scenarios[2], rates.States[0]);
        var helped = vacant with
        {
            Survival = [.. vacant.Survival.Select(survival => 1.01 * survival)],
            Growth = vacant.Growth.Changed((next, _) => next with { Location = next.Location + 0.02 }),
            Fecundity = [vacant.Fecundity[0], [.. vacant.Fecundity[1].Select(seeds => 0.97 * seeds)]],
        };
        rates = rates with { States = [vacant, helped, vacant] };

        var contributions = ResponseExperiment.Contributions(new StableState(new Kernel<double>(rates, [all])))[0];

        foreach (var rate in new[] { 0, 1, 3 })
        {
            var alone = InventedLife.DenseLambda(ResponseExperiment.WithPartnerEffects(rates, other => other == rate), all);
            Assert.Equal(1, contributions[rate] / (alone - InventedLife.DenseLambda(rates, Scenarios[0])), 0.02);
        }
    }

    [Fact]
    public void Stochastic_lambda_matches_the_product_of_dense_matrices()
    {
        AnnualRates[] years = [InventedLife.Random(1, 2), InventedLife.Random(3, 2), InventedLife.Random(5, 2)];
        var kernels = years.Select(year => new Kernel<float>(year, Scenarios)).ToList();
        var random = new RandomStream(4);
        var sequence = Enumerable.Range(0, 60).Select(_ => random.Next(3)).ToList();

        var found = Trajectory.StochasticLambda(
            [.. Scenarios.Select(_ => years[0].Recruit())],
            [.. sequence.Select(i => kernels[i])],
            20
        );

        foreach (var (i, scenario) in Scenarios.Index())
        {
            var matrices = years.Select(year => InventedLife.Dense(year, scenario)).Select(parts => parts.U + parts.F).ToList();
            double Total(int count) =>
                sequence
                    .Take(count)
                    .Aggregate(Vector<double>.Build.Dense(years[0].Recruit()), (population, year) => matrices[year] * population)
                    .Sum();
            Assert.Equal(Math.Pow(Total(60) / Total(20), 1.0 / 40), found[i], 1e-6);
        }
    }
}
