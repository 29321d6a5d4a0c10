using Quadrat.Support;
using static Quadrat.Analyses.Tests.Projection.Written;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Life cycles whose answers are known on paper, and those that have none.</summary>
public class ClosedFormTests
{
    private const string Plant = "states.plant = { size_range = [0, 10], mesh = 50 }\n";

    [Theory]
    [InlineData(0.8, 0.5)]
    [InlineData(0.999, 0.0005)]
    [InlineData(0.2, 30)]
    public void Rates_that_ignore_size_give_the_geometric_life_table(double survival, double seeds)
    {
        using var bench = ShortForm($"survival = {survival}\nfecundity = {seeds}");

        Assert.Equal(survival + seeds, bench.Results["lambda"], 1e-9);
        Assert.Equal(1 / (1 - survival), bench.Results["life_expectancy"], 1e-6);
        Assert.Equal(seeds / (1 - survival), bench.Results["r0"], 1e-7);
    }

    [Fact]
    public void Generation_time_at_a_lambda_of_one_is_the_mean_age_of_parents()
    {
        using var bench = ShortForm("survival = 0.75\nfecundity = 0.25");

        Assert.Equal(4, bench.Results["generation_time"], 1e-6);
    }

    [Theory]
    [InlineData(40, 0.1)]
    [InlineData(4e6, 1e-6)]
    [InlineData(4e10, 1e-10)]
    public void A_strictly_periodic_life_cycle_has_a_lambda_however_many_its_seeds(double seeds, double germination)
    {
        using var bench = ShortForm($"survival = 0\nfecundity = {seeds}\nseed_banks = [{{ germination = {germination} }}]");

        Assert.Equal(2, bench.Results["lambda"], 1e-8);
        Assert.Equal(2, bench.Results["generation_time"], 1e-7);
        Assert.Equal(0.5, bench.Results["elasticity.fecundity"], 1e-7);
    }

    [Fact]
    public void A_persistent_seed_bank_solves_its_quadratic_and_life_is_counted_from_recruitment()
    {
        using var bench = ShortForm(
            "survival = 0.5\nfecundity = 2\nseed_banks = [{ germination = 0.2, survival = 0.75, persistent = true }]"
        );

        var lambda = bench.Results["lambda"];
        Assert.Equal(2 * 0.2, (lambda - 0.5) * (lambda - 0.6), 1e-9);
        Assert.Equal(2 / 0.5 * 0.2 / 0.4, bench.Results["r0"], 1e-9);
        Assert.Equal(2, bench.Results["life_expectancy"], 1e-9);
        Assert.Equal(2 / (lambda - 0.6), bench["projection.seed_banks"].Numbers("mean")[0], 1e-9);
    }

    [Theory]
    [InlineData(3, 1000.0)]
    [InlineData(17, 200.0)]
    [InlineData(60, 5000.0)]
    public void An_animal_that_breeds_once_at_one_age_grows_by_the_root_of_its_offspring(int age, double eggs)
    {
        using var bench = new KnownFits().Project(
            $"states.a.ages = {age}"
                + Transitions(Survive("a", "a", $"0.9 * (age < {age - 1})"), Produce("a", "a", $"{eggs} * (age == {age - 1})"))
        );

        var r0 = eggs * Math.Pow(0.9, age - 1);
        Assert.Equal(1, bench.Results["r0"] / r0, 1e-8);
        Assert.Equal(Math.Pow(r0, 1.0 / age), bench.Results["lambda"], 1e-9);
    }

    [Fact]
    public void Generations_that_alternate_have_the_geometric_mean_of_their_offspring_as_r0()
    {
        using var bench = new KnownFits().Project(
            "states = { a = {}, b = {} }" + Transitions(Produce("a", "b", 8), Produce("b", "a", 1), Survive("b", "b", 0.5))
        );

        Assert.Equal(4, bench.Results["r0"], 1e-9);
    }

    [Fact]
    public void The_largest_of_several_growth_rates_above_one_is_lambda()
    {
        using var bench = new KnownFits().Project(
            "states = { a = {}, b = {}, c = {} }"
                + Transitions(Produce("a", "a", 5), Survive("a", "b", 0.1), Produce("b", "b", 4), Survive("b", "c", 0.5))
        );

        Assert.Equal(5, bench.Results["lambda"], 1e-9);
    }

    [Fact]
    public void Immortal_sizes_leave_the_life_history_undefined_but_not_lambda()
    {
        using var bench = BySize("ifelse(size > 8, 1, 0.7)", "0.1", gain: 1);

        Assert.InRange(bench.Results["lambda"], 1, 1.1);
        Assert.All(bench["projection.life_history"].Texts("undefined_because"), reason => Assert.Contains("never die", reason));
    }

    [Fact]
    public void Sizes_that_recruits_never_reach_count_for_nothing()
    {
        using var bench = BySize("ifelse(size > 8, 1, 0.6)", "50 * (size > 8)", gain: -2);

        Assert.Equal(0.6, bench.Results["lambda"], 1e-9);
        Assert.Equal(2.5, bench.Results["life_expectancy"], 1e-9);
        Assert.Equal(0, bench.Results["r0"]);
        Assert.Equal(
            "recruits never reach a size that reproduces",
            bench["projection.life_history"].Texts("undefined_because")[1]
        );
    }

    [Fact]
    public void Seeds_that_never_germinate_leave_no_generation_time()
    {
        using var bench = ShortForm("survival = 0.6\nfecundity = 5\nseed_banks = [{ germination = 0 }]");

        Assert.Equal("no offspring lives to reproduce", bench["projection.life_history"].Texts("undefined_because")[1]);
    }

    [Fact]
    public void A_population_that_dies_out_at_once_has_a_lambda_of_zero()
    {
        using var bench = ShortForm("survival = 0\nfecundity = 0");

        Assert.Equal(0, bench.Results["lambda"], 1e-12);
        Assert.Equal(0, bench.Results["forecast.median"]);
    }

    [Theory]
    [InlineData("normal(-50, 1)")]
    [InlineData("normal(9.9, 3)")]
    [InlineData("normal(5, 1e-6)")]
    [InlineData("normal(1e9 + size, 0.1)")]
    [InlineData("size + exponential(0.1)")]
    [InlineData("3")]
    public void Nothing_is_evicted_where_the_ends_keep_the_tails(string size)
    {
        using var bench = new KnownFits().Project(
            Plant + Transitions(Survive("plant", "plant", 0.5, Size(size)), Produce("plant", "plant", 0.2, Size(size)))
        );

        Assert.Equal(0.7, bench.Results["lambda"], 1e-10);
    }

    [Fact]
    public void A_far_tail_is_rescaled_to_the_range_without_losing_its_shape()
    {
        using var bench = new KnownFits().Project(
            Plant + Transitions(Produce("plant", "plant", 1, Size("normal(18, 1)", "truncate")))
        );

        var last = bench["projection.structure"].Numbers("mean")[^2] * 0.2;
        Assert.Equal(
            1 - MathNet.Numerics.Distributions.Normal.CDF(18, 1, 9.8) / MathNet.Numerics.Distributions.Normal.CDF(18, 1, 10),
            last,
            1e-9
        );
    }

    [Fact]
    public void Growth_without_spread_keeps_its_pace_though_it_is_less_than_a_bin()
    {
        using var bench = new KnownFits().Project(
            Plant
                + Transitions(
                    Survive("plant", "plant", 0.5, Size("size + 0.05")),
                    Produce("plant", "plant", "0.5 * size / 1.15", Size("1.1"))
                )
        );

        // At λ = 1 the mean age is 1, so the mean size is 1.15 and the average plant leaves 0.5 offspring.
        Assert.Equal(1, bench.Results["lambda"], 1e-9);
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData(300, 0.4)]
    [InlineData(1000, 0.15)]
    public void A_tree_that_takes_centuries_to_mature_solves_its_renewal_equation(int bins, double gain)
    {
        using var bench = new KnownFits().Project(
            $"forecast.years = 0\nstates.tree = {{ size_range = [0, {bins}], mesh = {bins} }}"
                + Transitions(
                    Survive("tree", "tree", 0.995, Size($"size + {gain}")),
                    Produce("tree", "tree", $"200 * (size > {bins / 2})", Size("0.5"))
                )
        );

        // A survivor moves up one bin with the chance of its gain, and breeds once it has passed half of them.
        double Offspring(double lambda) =>
            Math.Pow(0.995 * gain / (lambda - 0.995 * (1 - gain)), bins / 2) * 200 / (lambda - 0.995);
        Assert.Equal(1, Offspring(bench.Results["lambda"]), 1e-5);
        Assert.Equal(1, bench.Results["r0"] / Offspring(1), 1e-6);
        Assert.Equal(1, bench["projection.transitions"].Numbers("elasticity").Sum(), 1e-6);
    }

    private static StageBench ShortForm(string rates) => new KnownFits().Project(ProjectionKindTests.Sizes + rates);

    private static StageBench BySize(string survival, string seeds, double gain) =>
        new KnownFits().Project(
            Plant
                + Transitions(
                    Survive("plant", "plant", survival, Size($"normal(size + {gain}, 0.3)")),
                    Produce("plant", "plant", seeds, Size("normal(1, 0.3)"))
                )
        );
}
