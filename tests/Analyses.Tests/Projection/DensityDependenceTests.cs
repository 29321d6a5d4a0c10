using Quadrat.Core.Tables;
using Quadrat.Support;
using static Quadrat.Analyses.Tests.Projection.Written;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Classic models of crowding, whose equilibria and their stability are known.</summary>
public class DensityDependenceTests
{
    [Theory]
    [InlineData("2 / (1 + 0.01 * n_a)", 2.5, 300)]
    [InlineData("0.5 * exp(1 - n_a / 40)", 0.5 + 0.5 * Math.E, 40)]
    [InlineData("2 / (1 + total(a, 0.02))", 2.5, 150)]
    [InlineData("0.4 / (1 + n_a)", 0.9, 0)]
    [InlineData("0.5 * exp(-(n_a - 30) * (n_a - 200) / 20000)", 0.8704091103, 200)]
    public void Lambda_is_at_zero_density_and_the_equilibrium_is_the_stable_one(string offspring, double lambda, double number)
    {
        using var bench = Project(offspring);

        Assert.Equal(lambda, bench.Results["lambda"], 1e-9);
        Assert.Equal(number, bench.Results["equilibrium.a"], 1e-4);
    }

    [Theory]
    [InlineData("exp(2.3 * (1 - n_a / 50))", "cycle")]
    [InlineData("exp(3 * (1 - n_a / 50))", "cycle")]
    [InlineData("1.2 + 1 / (1 + n_a)", "without bound")]
    [InlineData("6 * (1 - n_a / 50)", "leaves its bounds")]
    public void Numbers_that_do_not_settle_are_said_not_to(string offspring, string reason)
    {
        using var bench = Project(offspring, survival: 0);

        Assert.True(double.IsNaN(bench.Results["equilibrium.a"]));
        Assert.Contains(bench.Findings, finding => finding.Rule == "no equilibrium" && finding.Message.Contains(reason));
    }

    [Fact]
    public void Recruits_shared_among_all_parents_leave_lambda_undefined_but_not_the_equilibrium()
    {
        using var bench = Project("30 / n_a");

        Assert.True(double.IsNaN(bench.Results["lambda"]));
        Assert.Equal(60, bench.Results["equilibrium.a"], 1e-4);
        Assert.Contains(bench.Findings, finding => finding.Message.Contains("no finite value at zero density"));
    }

    [Fact]
    public void A_total_weighs_each_size_and_can_be_a_fit_s_predictor()
    {
        var fits = new KnownFits().With("seeds", "poisson", ["y ~ rain"], ("intercept", 1), ("rain", -0.01));

        using var bench = fits.Project(
            "draws = 1\nstates.a = { size_range = [0, 10], mesh = 10 }\n"
                + "rates.seeds = { fit = \"seeds\", covariates = { rain = \"total(a, size^2)\" } }"
                + Transitions(Produce("a", "a", "seeds", Size("2.5")))
        );

        Assert.Equal(100 / 6.25, bench.Results["equilibrium.a"], 1e-5);
    }

    [Fact]
    public void A_forecast_follows_the_crowded_population_from_the_observed_numbers()
    {
        var census = new Table(new NumberColumn("tag", new double[] { 1, 2, 3, 4 }));

        using var bench = new KnownFits().Project(
            "states.a = {}\nforecast = { start = \"census\", years = 2 }" + Transitions(Produce("a", "a", "3 / (1 + n_a / 4)")),
            ("census", census)
        );

        Assert.Equal([1, 6 / 4.0, 7.2 / 4], bench["projection.forecast"].Numbers("median"), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    private static StageBench Project(string offspring, double survival = 0.5) =>
        new KnownFits().Project("states.a = {}" + Transitions(Survive("a", "a", survival), Produce("a", "a", offspring)));
}
