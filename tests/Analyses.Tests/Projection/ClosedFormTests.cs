using Quadrat.Analyses.Projection.Demography;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Life cycles whose answers are known on paper, and those that have none.</summary>
public class ClosedFormTests
{
    [Theory]
    [InlineData(0.8, 0.5)]
    [InlineData(0.999, 0.0005)]
    [InlineData(0.2, 30)]
    public void Rates_that_ignore_size_give_the_geometric_life_table(double survival, double seeds)
    {
        var (stable, life) = Analyse(InventedLife.Simple(_ => survival, _ => seeds));

        Assert.Equal(survival + seeds, stable.Lambda[0], 1e-9);
        Assert.Equal(1 / (1 - survival), life.LifeExpectancy.Value, 1e-6);
        Assert.Equal(seeds / (1 - survival), life.NetReproductiveRate.Value, 1e-7);
    }

    [Fact]
    public void Generation_time_at_a_lambda_of_one_is_the_mean_age_of_parents()
    {
        var (_, life) = Analyse(InventedLife.Simple(_ => 0.75, _ => 0.25));

        Assert.Equal(4, life.GenerationTime.Value, 1e-6);
    }

    [Theory]
    [InlineData(40, 0.1)]
    [InlineData(4e6, 1e-6)]
    public void A_strictly_periodic_life_cycle_has_a_lambda_although_iteration_never_settles(double seeds, double germination)
    {
        var (stable, life) = Analyse(InventedLife.Simple(_ => 0, _ => seeds, banks: new SeedBank(germination)));

        Assert.Equal(2, stable.Lambda[0], 1e-8);
        Assert.Equal(2, life.GenerationTime.Value, 1e-7);
    }

    [Fact]
    public void A_persistent_seed_bank_solves_its_quadratic()
    {
        var (stable, life) = Analyse(InventedLife.Simple(_ => 0.5, _ => 2, banks: new SeedBank(0.2, 0.75, IsPersistent: true)));

        Assert.Equal(2 * 0.2, (stable.Lambda[0] - 0.5) * (stable.Lambda[0] - 0.6), 1e-9);
        Assert.Equal(2 / 0.5 * 0.2 / 0.4, life.NetReproductiveRate.Value, 1e-9);
    }

    [Fact]
    public void A_million_seeds_a_plant_cost_no_accuracy()
    {
        var few = InventedLife.Simple(size => 0.5 + 0.049 * size, size => size * size, 0.4, new SeedBank(0.3), new SeedBank(0.2));
        var many = InventedLife.Simple(size => 0.5 + 0.049 * size, size => 1e6 * size * size, 0.4, [.. few.Banks]);

        var (stable, _) = Analyse(many with { Establishment = 1e-8 });

        Assert.Equal(InventedLife.DenseLambda(few with { Establishment = 1e-2 }, InventedLife.Alone), stable.Lambda[0], 1e-7);
        Assert.All(stable.ReproductiveValue[0], value => Assert.True(value > 0));
    }

    [Fact]
    public void Immortal_sizes_leave_the_life_history_undefined_but_not_lambda()
    {
        var rates = InventedLife.Simple(size => size > 8 ? 1 : 0.7, _ => 0.1);

        var (stable, life) = Analyse(rates);

        Assert.Equal(InventedLife.DenseLambda(rates, InventedLife.Alone), stable.Lambda[0], 1e-8);
        Assert.All(new[] { life.LifeExpectancy, life.NetReproductiveRate, life.GenerationTime }, figure =>
            Assert.Equal(Estimate.Undefined("recruits reach sizes at which they never die"), figure)
        );
    }

    [Fact]
    public void Sizes_that_recruits_never_reach_count_for_nothing()
    {
        var (stable, life) = Analyse(InventedLife.Simple(size => size > 8 ? 1 : 0.6, size => size > 8 ? 50 : 0, gain: -2));

        Assert.Equal(0.6, stable.Lambda[0], 1e-9);
        Assert.Equal(2.5, life.LifeExpectancy.Value, 1e-9);
        Assert.Equal(0, life.NetReproductiveRate.Value);
        Assert.Equal(Estimate.Undefined("recruits never reach a size that reproduces"), life.GenerationTime);
    }

    [Fact]
    public void Seeds_that_never_germinate_leave_no_generation_time()
    {
        var (_, life) = Analyse(InventedLife.Simple(_ => 0.6, _ => 5, banks: new SeedBank(0)));

        Assert.Equal(Estimate.Undefined("no seed becomes a recruit"), life.GenerationTime);
    }

    [Fact]
    public void A_population_that_dies_out_at_once_has_a_lambda_of_zero()
    {
        var rates = InventedLife.Simple(_ => 0, _ => 0);
        var kernel = new Kernel<float>(rates, [InventedLife.Alone]);

        Assert.Equal(0, Analyse(rates).Stable.Lambda[0], 1e-12);
        Assert.Equal(0, Trajectory.StochasticLambda([rates.Recruit()], [kernel, kernel, kernel], 1)[0]);
    }

    [Fact]
    public void Stochastic_lambda_of_alternating_years_is_their_geometric_mean_without_overflow()
    {
        var good = new Kernel<float>(InventedLife.Simple(_ => 0.9, _ => 99.1), [InventedLife.Alone]);
        var bad = new Kernel<float>(InventedLife.Simple(_ => 0.2, _ => 0.05), [InventedLife.Alone]);

        var lambda = Trajectory.StochasticLambda(
            [good.Rates.Recruit()],
            [.. Enumerable.Range(0, 1000).Select(i => i % 2 == 0 ? good : bad)],
            100
        );

        Assert.Equal(Math.Sqrt(100 * 0.25), lambda[0], 5e-6);
    }

    private static (StableState Stable, LifeHistory Life) Analyse(AnnualRates rates)
    {
        var stable = new StableState(new Kernel<double>(rates, [InventedLife.Alone]));
        return (stable, LifeHistory.Of(stable).Single());
    }
}
