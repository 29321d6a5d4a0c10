using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using static MathNet.Numerics.SpecialFunctions;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>The stage on life cycles whose rates ignore size, so that λ is survival plus recruits.</summary>
public class ProjectionKindTests
{
    public const string Sizes = """
        mesh = 20
        size_range = [0, 10]
        growth = { intercept = 1, slope = 0.9, sd = 0.5 }
        recruit_size = { mean = 1, sd = 0.5 }

        """;

    [Fact]
    public void Constants_alone_make_a_projection()
    {
        using var bench = new KnownFits().Project(
            Sizes + "survival = 0.7\nfecundity = { flowers = 4, seeds = 5 }\nestablishment = 0.01"
        );

        var results = bench.Results;
        Assert.Equal(0.9, results["lambda"], 1e-10);
        Assert.Equal(0.2 / 0.3, results["r0"], 1e-10);
        Assert.Equal(1 / 0.3, results["life_expectancy"], 1e-10);
        Assert.Equal(0.7 / 0.9, results["elasticity.survival"], 1e-8);
        Assert.Equal(Math.Pow(0.9, 50), results["forecast.median"], 1e-6);
        Assert.DoesNotContain("lambda_s", results.Keys);
        // 0.9⁶ > 0.5 > 0.9⁷
        Assert.Equal([0, 1], bench["projection.forecast"].Numbers("risk")[6..8]);
    }

    [Fact]
    public void An_immortal_plant_has_no_life_expectancy_and_the_table_says_why()
    {
        using var bench = new KnownFits().Project(Sizes + "survival = 1\nfecundity = 0.1");

        Assert.Equal(1.1, bench.Results["lambda"], 1e-10);
        Assert.True(double.IsNaN(bench.Results["life_expectancy"]));
        Assert.All(bench["projection.life_history"].Texts("undefined_because"), reason => Assert.Contains("never die", reason));
    }

    [Fact]
    public void Years_are_drawn_from_those_that_every_rate_has_with_their_effects_together()
    {
        var fits = new KnownFits()
            .With(
                "survival",
                "bernoulli",
                ["y ~ (1 | year)"],
                ("intercept", 0),
                ("year[1,intercept]", Logit(0.8)),
                ("year[2,intercept]", Logit(0.3)),
                ("year[3,intercept]", 9)
            )
            .With(
                "seeds",
                "poisson",
                ["y ~ (1 | year)"],
                ("intercept", 0),
                ("year[1,intercept]", Math.Log(0.3)),
                ("year[2,intercept]", Math.Log(0.8))
            );

        using var bench = fits.Project(Sizes + "survival = \"survival\"\nfecundity = \"seeds\"\ndraws = 2");

        Assert.Equal(1.5, bench.Results["lambda"], 1e-10);
        Assert.Equal(1.1, bench.Results["lambda_s"], 1e-6);
        Assert.Equal("1, 2", bench["projection.about"]["year_pool"][0]);
    }

    [Fact]
    public void Good_and_bad_years_give_their_geometric_mean_and_a_risk_of_loss_however_the_draws_are_split()
    {
        var fits = new KnownFits().With(
            "seeds",
            "poisson",
            ["y ~ (1 | year)"],
            ("intercept", 0),
            ("year[1,intercept]", Math.Log(2)),
            ("year[2,intercept]", Math.Log(0.5))
        );
        const string settings =
            Sizes
            + """
                survival = 0
                fecundity = "seeds"
                draws = 40
                forecast = { years = 3, replicates = 50, quasi_extinction = 0.6 }

                """;

        using var whole = fits.Project(settings + "draws_per_piece = 40");
        using var split = fits.Project(settings + "draws_per_piece = 7");

        // ln λ_S is the mean of 16,000 steps of ±ln 2, and 5 of the 8 three-step walks dip below their start.
        Assert.Equal(1, whole.Results["lambda_s"], 4 * Math.Log(2) / Math.Sqrt(16_000));
        Assert.Equal(5.0 / 8, whole.Results["forecast.risk"], 4 * 0.5 / Math.Sqrt(2000));
        Assert.Equal(whole.Results, split.Results);
    }

    [Theory]
    [InlineData("", 2, 1)]
    [InlineData("covariates = { rain = 3 }", 3, 0)]
    public void Another_predictor_is_held_at_its_mean_or_a_given_value(string setting, double rain, int notes)
    {
        var fits = new KnownFits().With("survival", "bernoulli", ["y ~ rain"], ("intercept", -1), ("rain", 0.4));

        using var bench = fits.Project(Sizes + $"survival = \"survival\"\nfecundity = 0.1\ndraws = 1\n{setting}");

        Assert.Equal(Logistic(-1 + 0.4 * rain) + 0.1, bench.Results["lambda"], 1e-10);
        Assert.Equal(notes, bench.Findings.Count(finding => finding.Message.Contains("rain is held at 2, its mean")));
    }

    [Theory]
    [InlineData("gaussian", "unused", 0)]
    [InlineData("student", "nu", 3)]
    [InlineData("skew_normal", "alpha", -4)]
    public void The_family_of_growth_carries_through_to_the_stable_sizes(string family, string shape, double value)
    {
        var fits = new KnownFits().With(
            "growth",
            family,
            ["y ~ size"],
            ("intercept", 5),
            ("size", 0),
            ("sigma", 1),
            (shape, value)
        );
        var delta = value / Math.Sqrt(1 + value * value) * Math.Sqrt(2 / Math.PI);
        var omega = 1 / Math.Sqrt(1 - delta * delta);
        Func<double, double> density =
            family == "student"
                ? size => StudentT.PDF(5, 1, value, size)
                : size =>
                    2 * Normal.PDF(5 - omega * delta, omega, size) * Normal.CDF(0, 1, value * (size - 5 + omega * delta) / omega);

        using var bench = fits.Project(
            "growth = \"growth\"\nsurvival = 0.5\nfecundity = 0\nrecruit_size = { mean = 1, sd = 1 }\nmesh = 200\ndraws = 1"
        );

        var structure = bench["projection.structure"];
        var inner = structure.Where(row => structure["quantity"][row] is "density" && structure["size"][row] is > 0.1 and < 9.9);
        Assert.Equal(inner.Numbers("size").Select(density), inner.Numbers("mean"), (a, b) => Math.Abs(a - b) < 3e-4);
    }

    [Fact]
    public void A_forecast_can_start_from_observed_plants()
    {
        var fits = new KnownFits().With("survival", "bernoulli", ["y ~ size"], ("intercept", -2), ("size", 0.5));
        var plants = new TableBuilder("size").Add(0.1).Add(7.6).Add(99.0).Build();

        using var bench = fits.Project(
            Sizes + "survival = \"survival\"\nfecundity = 0\ndraws = 1\nforecast = { start = \"plants\", years = 1 }",
            ("plants", plants)
        );

        Assert.Equal(
            new[] { 0.25, 7.75, 9.75 }.Average(midpoint => Logistic(-2 + 0.5 * midpoint)),
            bench.Results["forecast.median"],
            1e-6
        );
        Assert.Contains(bench.Findings, finding =>
            finding.Message.Contains("1 of the 3 individuals in plants have sizes outside")
        );
    }

    [Fact]
    public void A_mesh_too_coarse_for_its_growth_is_marked()
    {
        var fits = new KnownFits().With("survival", "bernoulli", ["y ~ size"], ("intercept", -2), ("size", 0.5));

        using var bench = fits.Project(
            Sizes.Replace("mesh = 20", "mesh = 2") + "survival = \"survival\"\nfecundity = 0.1\ndraws = 1"
        );

        Assert.Contains(bench.Findings, finding => finding is { Severity: Severity.Unreliable, Rule: "coarse mesh" });
    }
}
