using Quadrat.Support;
using static MathNet.Numerics.SpecialFunctions;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Two partners that each take a third of the plants every year, whatever their size and last partner.</summary>
public class PartnerScenarioTests
{
    private const string Settings =
        ProjectionKindTests.Sizes
        + """
            survival = "survival"
            draws = 1
            partners = { column = "ant", vacant = "empty", names = ["a", "b"], turnover = "turnover" }
            rules = ["release", "frequency"]

            """;

    [Theory]
    [InlineData(0.9, 0.6, "dilution")]
    [InlineData(0.8, 0.8, "sampling")]
    public void A_mix_is_the_average_of_partners_that_help_in_one_way(double withA, double withB, string mechanism)
    {
        using var bench = Project("y ~ ant", ("intercept", 0), ("a", Logit(withA)), ("b", Logit(withB)));

        var results = bench.Results;
        Assert.Equal(0.5, results["lambda.release.none"], 1e-10);
        Assert.Equal((0.5 + 2 * withA) / 3, results["lambda.release.a"], 1e-10);
        Assert.Equal((2 * 0.5 + withA) / 3, results["lambda.frequency.a"], 1e-10);
        Assert.Equal((0.5 + withA + withB) / 3, results["lambda"], 1e-10);
        Assert.Equal(results["lambda"] - 0.5, results["ltre.all.survival"], 1e-10);
        Assert.Equal(2.0 / 3, results["occupancy.b.b"], 1e-10);
        Assert.Equal(["empty", "a", "b"], bench["projection.turnover"].Texts("to").Distinct());
        Assert.Equal(1, results[$"probability.{mechanism}.release.all"]);
        Assert.Equal(0, results["probability.complementarity.release.all"]);
        Assert.Equal(1, results["probability.complementarity.frequency.all"]);
        Assert.Equal(1, results["probability.benefit.release.worst"]);
    }

    [Fact]
    public void Each_scenario_has_its_own_risk_in_each_year()
    {
        using var bench = Project("y ~ ant", ("intercept", Logit(0.6)), ("a", 3), ("b", 1));

        // With no recruits and no varying years, numbers only fall, so the risk is 1 from the year that they pass the threshold.
        var forecast = bench["projection.forecast"];
        Assert.Equal(forecast.Numbers("median").Select(plants => plants <= 0.5 ? 1.0 : 0), forecast.Numbers("risk"));
        Assert.Equal(1, bench.Results["forecast.median.none"] / Math.Pow(0.6, 50), 50e-6);
    }

    [Fact]
    public void A_synchronous_year_gives_every_state_the_mean_effect_and_an_unseen_state_counts_as_zero()
    {
        using var bench = Project(
            "y ~ (1 | year:ant)",
            ("intercept", 0.5),
            ("year:ant[1:empty,intercept]", -1),
            ("year:ant[1:a,intercept]", 1.9)
        );

        Assert.Equal((Logistic(-0.5) + Logistic(2.4) + Logistic(0.5)) / 3, bench.Results["lambda_s.release.all"], 1e-6);
        Assert.Equal(Logistic(0.8), bench.Results["lambda_s_synchronous.release.all"], 1e-6);
        Assert.Equal(Logistic(0.8), bench.Results["lambda_s_synchronous.release.none"], 1e-6);
    }

    [Theory]
    [InlineData(-2, 1)]
    [InlineData(2, 0)]
    public void Partners_form_a_portfolio_only_if_their_good_years_differ(double effectOnB, double probability)
    {
        (string, double)[] effects =
        [
            .. from year in new[] { 1, 2 }
            from state in new[] { ("empty", 2), ("a", 2), ("b", effectOnB) }
            select ($"year:ant[{year}:{state.Item1},intercept]", (year == 1 ? 1 : -1) * state.Item2),
        ];

        using var bench = Project("y ~ (1 | year:ant)", [("intercept", 0), .. effects]);

        Assert.Equal(probability, bench.Results["probability.portfolio.release.all"]);
    }

    [Fact]
    public void Many_partners_run_alone_together_and_in_the_named_mixes()
    {
        string[] states = ["empty", "a", "b", "c", "d", "e", "f", "g"];
        var fits = new KnownFits { Levels = { ["ant"] = states, ["next"] = states } }
            .With("turnover", "categorical", ["next ~ 1"], states.Skip(1).Select(state => ($"to_{state}.intercept", 0.0)))
            .With("survival", "bernoulli", ["y ~ (1 | ant)"], ("intercept", 0), ("ant[g,intercept]", Logit(0.9)));

        using var bench = fits.Project(
            Settings.Replace("\"b\"]", "\"b\", \"c\", \"d\", \"e\", \"f\", \"g\"], mixes = { ends = [\"a\", \"g\"] }")
                + "fecundity = 0"
        );

        Assert.Equal(["none", .. states[1..], "ends", "all"], bench["projection"].Texts("scenario").Distinct());
        Assert.Equal(0.5 + 0.4 * 7 / 16, bench.Results["lambda.release.ends"], 1e-10);
    }

    private static StageBench Project(string formula, params (string, double)[] terms) =>
        new KnownFits { Levels = { ["ant"] = ["empty", "a", "b"], ["next"] = ["empty", "a", "b"] } }
            .With("turnover", "categorical", ["next ~ 1"], ("to_a.intercept", 0), ("to_b.intercept", 0))
            .With("survival", "bernoulli", [formula], terms)
            .Project(Settings + "fecundity = 0");
}
