using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;
using static MathNet.Numerics.SpecialFunctions;
using static Quadrat.Analyses.Tests.Projection.Written;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Fits as rates and sizes: what their predictors follow, and how scenarios and the environment change them.</summary>
public class FittedRateTests
{
    private const string Plant = "draws = 1\nstates.plant = { size_range = [0, 20], mesh = 40 }\n";

    [Fact]
    public void A_categorical_fit_of_fate_fills_a_stage_matrix()
    {
        var fits = new KnownFits { Levels = { ["stage"] = ["young", "old"], ["fate"] = ["dead", "young", "old"] } }
            .With(
                "fate",
                "categorical",
                ["fate ~ 0 + stage"],
                ("to_young.young", 0),
                ("to_old.young", Math.Log(2)),
                ("to_young.old", -40),
                ("to_old.old", Math.Log(4))
            )
            .With("brood", "poisson", ["y ~ stage"], ("intercept", -40), ("old", 40 + Math.Log(3)));

        using var bench = fits.Project(
            "draws = 1\nstates = { young = {}, old = {} }"
                + Transitions("{ survive = \"fate\" }", "{ from = [\"young\", \"old\"], to = \"young\", produce = \"brood\" }")
        );

        // The matrix is [0.25, 3; 0.5, 0.8].
        var lambda = bench.Results["lambda"];
        Assert.Equal(3 * 0.5, (lambda - 0.25) * (lambda - 0.8), 1e-10);
        Assert.Equal([0.25, 0.5, 0, 0.8, 0, 3], bench["projection.transitions"].Numbers("mean"), (a, b) =>
            Math.Abs(a - b) < 1e-10
        );
    }

    [Theory]
    [InlineData("states = { young = {}, Old = {} }", "which is not a state")]
    [InlineData("states = { young = {}, old = {}, dead = {} }", "nothing would die")]
    public void Fates_that_do_not_match_the_states_are_refused(string states, string phrase)
    {
        var fits = new KnownFits { Levels = { ["stage"] = ["young", "old"], ["fate"] = ["dead", "young", "old"] } }.With(
            "fate",
            "categorical",
            ["fate ~ 0 + stage"]
        );

        var mistake = Assert.Throws<PipelineException>(() => fits.Project(states + Transitions("{ survive = \"fate\" }")));

        Assert.Contains(phrase, mistake.Message);
    }

    [Fact]
    public void The_environment_fills_covariates_and_brings_each_row_s_year_effects()
    {
        var fits = new KnownFits().With(
            "seeds",
            "poisson",
            ["y ~ rain + (1 | year)"],
            ("intercept", 0),
            ("rain", 0.1),
            ("year[1,intercept]", 0.3),
            ("year[2,intercept]", -0.1)
        );
        var weather = new TableBuilder("year", "rain").Add(1, 1.0).Add(2, 5.0).Build();

        using var bench = fits.Project(
            "draws = 1\nenvironment = \"weather\"\nstates.a = {}\nscenarios.dry.covariates.rain = \"rain - 2\""
                + Transitions(Produce("a", "a", "seeds")),
            ("weather", weather)
        );

        Assert.Equal(Math.Exp(0.3), bench.Results["lambda"], 1e-10);
        Assert.Equal(Math.Exp(0.4), bench.Results["lambda_s"], 1e-6);
        Assert.Equal(Math.Exp(0.2), bench.Results["lambda_s.dry"], 1e-6);
        Assert.Equal(0, bench.Results["probability.increase.dry"]);
    }

    [Fact]
    public void A_scenario_s_effect_is_split_among_its_replacements()
    {
        using var bench = new KnownFits().Project(
            "states.a = {}\nrates = { s = 0.6, eggs = \"clutch\" }\nscenarios.harvest.rates = { s = \"0.5 * s\", eggs = 0.9 }"
                + Transitions(Survive("a", "a", "s"), Produce("a", "a", "eggs")),
            ("clutch", new TableBuilder("mean").Add(0.7).Build())
        );

        Assert.Equal(1.3, bench.Results["lambda"], 1e-12);
        Assert.Equal(-0.1, bench.Results["difference.lambda.harvest"], 1e-12);
        Assert.Equal(-0.3, bench.Results["ltre.harvest.s"], 1e-12);
        Assert.Equal(0.2, bench.Results["ltre.harvest.eggs"], 1e-12);
        Assert.Equal(0.25, bench.Results["elasticity.s.harvest"], 1e-9);
    }

    [Theory]
    [InlineData("y ~ size", 1, 0.8, "size = \"growth\"", "normal(1 + 0.8 * size, 0.4)")]
    [InlineData("y ~ size", 1, -0.2, "size = { fit = \"growth\", gain = true }", "normal(1 + 0.8 * size, 0.4)")]
    [InlineData("I(next - size) ~ size", 1, -0.2, "size = \"growth\"", "normal(1 + 0.8 * size, 0.4)")]
    [InlineData("log(next) ~ size", 1, 0.1, "size = \"growth\"", "lognormal(1 + 0.1 * size, 0.4)")]
    [InlineData("log(area) ~ size", 1, 0.8, "size = \"growth\"", "normal(1 + 0.8 * size, 0.4)")]
    [InlineData(
        "y ~ rain",
        1,
        0.4,
        "size = { fit = \"growth\", covariates = { rain = \"2 * size\" } }",
        "normal(1 + 0.8 * size, 0.4)"
    )]
    [InlineData(
        "y ~ size",
        2,
        0.9,
        "size = { fit = \"growth\", beyond_data = \"flat\" }",
        "normal(2 + size - 0.1 * min(size, 10), 0.4)"
    )]
    public void A_fitted_size_is_the_distribution_that_it_means(
        string formula,
        double intercept,
        double slope,
        string size,
        string meant
    )
    {
        var fits = new KnownFits().With(
            "growth",
            "gaussian",
            [formula],
            ("intercept", intercept),
            (formula.Split(' ')[^1], slope),
            ("sigma", 0.4)
        );

        using var fitted = Growing(fits, size);
        using var written = Growing(new KnownFits(), Size(meant));

        Assert.Equal(written.Results["lambda"], fitted.Results["lambda"], 1e-8);
        Assert.DoesNotContain(fitted.Findings, finding => finding.Rule == "scales disagree");
    }

    [Fact]
    public void A_named_fit_keeps_its_spread_as_a_size_and_a_scenario_moves_it()
    {
        var fits = new KnownFits().With("fit-gain", "gaussian", ["y ~ size"], ("intercept", 1), ("size", -0.2), ("sigma", 0.4));

        using var fitted = Growing(
            fits,
            Size("size + gain"),
            "rates.gain = \"fit-gain\"\nscenarios.slow.rates.gain = \"gain - 0.3\""
        );
        using var written = Growing(new KnownFits(), Size("normal(size + gain, 0.4)"), "rates.gain = \"0.7 - 0.2 * size\"");

        Assert.Equal(written.Results["lambda"], fitted.Results["lambda.slow"], 1e-8);
        Assert.Equal(written.Results["elasticity.gain"], fitted.Results["elasticity.gain.slow"], 1e-6);
    }

    [Theory]
    [InlineData("log(seeds) ~ 1", 1.8682459574)]
    [InlineData("log(seeds + 1) ~ 1", 0.8682459574)]
    [InlineData("sqrt(seeds) ~ 1", 0.5)]
    [InlineData("I(seeds / 2) ~ 1", 0.5)]
    public void A_transformed_response_comes_back_with_its_variance(string formula, double mean)
    {
        var fits = new KnownFits().With("seeds", "gaussian", [formula], ("intercept", 0.5), ("sigma", 0.5));

        using var bench = fits.Project("draws = 1\nstates.a = {}" + Transitions(Produce("a", "a", "seeds")));

        Assert.Equal(mean, bench.Results["lambda"], 1e-9);
    }

    [Fact]
    public void A_logarithm_with_heavy_tails_has_no_mean_and_is_refused()
    {
        var fits = new KnownFits().With("seeds", "student", ["log(seeds) ~ 1"], ("intercept", 0.5), ("sigma", 0.5), ("nu", 4));

        var mistake = Assert.Throws<PipelineException>(() =>
            fits.Project("states.a = {}" + Transitions(Produce("a", "a", "seeds")))
        );

        Assert.Contains("models log(seeds)", mistake.Message);
    }

    [Fact]
    public void A_truncated_logarithm_is_refused_as_a_mean()
    {
        var fits = new KnownFits().With("seeds", "gaussian", ["log(seeds) | trunc(lb = 0) ~ 1"], ("intercept", 1), ("sigma", 1));

        var mistake = Assert.Throws<PipelineException>(() =>
            fits.Project("states.a = {}" + Transitions(Produce("a", "a", "seeds")))
        );

        Assert.Contains("models log(seeds), whose mean on the natural scale cannot be found", mistake.Message);
    }

    [Fact]
    public void A_truncated_logarithm_serves_as_a_size_since_its_distribution_function_is_known()
    {
        var formula = $"log(next) | trunc(ub = {Math.Log(6)}) ~ size";
        var fits = new KnownFits().With("growth", "gaussian", [formula], ("intercept", 1), ("size", 0.1), ("sigma", 0.4));

        using var fitted = Project(fits, "size = \"growth\"");
        using var written = Project(new KnownFits(), Size("lognormal(1 + 0.1 * size, 0.4)", "truncate"));

        Assert.Equal(written.Results["lambda"], fitted.Results["lambda"], 1e-8);

        static StageBench Project(KnownFits fits, string size) =>
            fits.Project("draws = 1\nstates.a = { size_range = [0, 6] }" + Transitions(Survive("a", "a", "size / 6", size)));
    }

    [Theory]
    [InlineData("\"seeds\"", true)]
    [InlineData("{ fit = \"seeds\", beyond_data = \"flat\" }", false)]
    public void The_share_of_lambda_beyond_a_fit_s_data_is_given_and_the_rate_can_be_flat_there(string rate, bool isExtended)
    {
        var fits = new KnownFits().With("seeds", "poisson", ["y ~ size"], ("intercept", 0), ("size", 0.1));

        using var bench = fits.Project(
            Plant + $"rates.crop = {rate}" + Transitions(Produce("plant", "plant", "crop", Size("uniform(9.5, 10.5)")))
        );

        var beyond = Math.Exp(isExtended ? 1.025 : 1);
        Assert.Equal((Math.Exp(0.975) + beyond) / 2, bench.Results["lambda"], 1e-10);
        Assert.Equal(beyond / (Math.Exp(0.975) + beyond), bench.Results["beyond_data.seeds"], 1e-9);
        Assert.Equal(isExtended, bench.Findings.Any(finding => finding.Rule == "extrapolation"));
    }

    [Fact]
    public void A_size_of_any_continuous_family_arrives_by_its_distribution_function()
    {
        var fits = new KnownFits().With("recruits", "lognormal", ["y ~ 1"], ("intercept", 1), ("sigma", 0.5));

        using var bench = fits.Project(Plant + Transitions(Produce("plant", "plant", "size < 3", Size("recruits"))));

        Assert.Equal(LogNormal.CDF(1, 0.5, 3), bench.Results["lambda"], 1e-9);
    }

    [Fact]
    public void An_ordinal_fit_of_numbers_gives_their_mean()
    {
        var fits = new KnownFits { Levels = { ["eggs"] = ["2", "5"] } };
        fits.With("clutch", "cumulative", ["eggs ~ rain"], ("cut1", Logit(0.25)), ("rain", 0));

        using var bench = fits.Project("draws = 1\nstates.a = {}" + Transitions(Produce("a", "a", "clutch")));

        Assert.Equal(0.25 * 2 + 0.75 * 5, bench.Results["lambda"], 1e-10);
    }

    [Fact]
    public void A_group_s_level_can_be_chosen_as_a_covariate()
    {
        var fits = new KnownFits().With("alive", "bernoulli", ["y ~ (1 | site)"], ("intercept", 0), ("site[north,intercept]", 1));

        using var bench = fits.Project(
            "draws = 1\nstates.a = {}\ncovariates.site = \"north\"" + Transitions(Survive("a", "a", "alive"))
        );

        Assert.Equal(Logistic(1), bench.Results["lambda"], 1e-10);
    }

    private static StageBench Growing(KnownFits fits, string size, string more = "") =>
        fits.Project(
            Plant
                + more
                + Transitions(
                    Survive("plant", "plant", 0.8, size),
                    Produce("plant", "plant", "0.02 * size^2", Size("normal(1, 0.5)"))
                )
        );
}
