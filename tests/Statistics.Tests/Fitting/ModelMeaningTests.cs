using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Statistics.Tests.Fitting;

/// <summary>Whole fits, each of something that a user of R would write, held to what it means there.</summary>
public class ModelMeaningTests
{
    private const int Count = 300;

    private static readonly Table Rows = Plots.Simulate(Count);
    private static readonly double[] X = Rows.Numbers("x");

    private readonly RandomStream _random = new(8);

    [Fact]
    public void A_column_is_a_factor_only_where_factor_surrounds_it()
    {
        var year = Rows.Numbers("year");
        var rows = Rows.WithResponse(i => 2 * year[i] + (year[i] == 2003 ? 1 : 0.2) * _random.NextNormal());
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ year; sigma ~ factor(year)"));
        AssertNear(bench, "year", 2, widest: 0.02);
        AssertNear(bench, "log_sd.2003", Math.Log(5), widest: 0.2);

        var later = Stored(bench).At(new Table(new NumberColumn("year", new[] { 2003.0, 2005 }))).Draw(0);
        Assert.Equal(4, later.Mean(1) - later.Mean(0), 0.1);
    }

    [Theory]
    [InlineData("y ~ I(pi * x)", "pi*x")]
    [InlineData("y ~ I(pi^2):I(x / pi)", "pi^2.x/pi")]
    public void A_column_named_pi_wins_over_the_number(string formula, string term)
    {
        var rows = Rows.With(Rows["n"].Named("pi"));
        var pi = rows.Numbers("pi");
        using var bench = Plots.Bench(rows.WithResponse(i => 5 * pi[i] * X[i] + _random.NextNormal())).Run(Plots.Fit(formula));
        AssertNear(bench, term, 5, widest: 0.003);
        Assert.Contains("pi", Stored(bench).Columns);
    }

    [Fact]
    public void Without_such_a_column_pi_is_the_number()
    {
        using var bench = Plots.Bench(Rows.WithResponse(i => X[i] + 0.1 * _random.NextNormal())).Run(Plots.Fit("y ~ I(pi * x)"));
        AssertNear(bench, "pi*x", 1 / Math.PI, widest: 0.003);
    }

    [Theory]
    [InlineData("y ~ size", "", true)]
    [InlineData("y ~ size", "priors = { b = 'normal(0, 10)' }", true)]
    [InlineData("y ~ log(size)", "", false)]
    public void A_default_prior_that_holds_back_the_slope_of_a_skewed_column_is_named(string formula, string more, bool isHeld)
    {
        var sizes = Array.ConvertAll(X, x => Math.Exp(4 * (x - 1)));
        var rows = Rows.With(new NumberColumn("size", sizes))
            .WithResponse(i => _random.NextDouble() < SpecialFunctions.Logistic(sizes[i] - 2) ? 1 : 0);
        using var bench = Plots.Bench(rows).Run(Plots.Fit(formula, "bernoulli", more));
        Assert.Equal(isHeld, bench.Findings.Any(finding => finding.Message.Contains("default prior holds back")));
    }

    [Theory]
    [InlineData("y ~ f + s(x, by = f, k = 4) + s(x, k = 4)", "s(x).linear")]
    [InlineData("y ~ f + x + s(x, by = f, k = 4)", "x")]
    public void Beside_a_shared_slope_the_curves_of_levels_have_differences_from_it(string formula, string shared)
    {
        var levels = Rows.Texts("f");
        var rows = Rows.WithResponse(i => (levels[i] == "a" ? 1 : 3) * X[i] + 0.3 * _random.NextNormal());
        using var bench = Plots.Bench(rows).Run(Plots.Fit(formula));
        AssertNear(bench, shared, 1, widest: 0.05);
        AssertNear(bench, "s(x).b.linear", 2, widest: 0.07);
    }

    [Fact]
    public void A_weight_counts_a_row_that_many_times()
    {
        var rows = Rows.WithResponse(i => _random.Next(3) == 0 ? 0 : Poisson.Sample(_random, Math.Exp(0.5 * X[i])));
        var repeated = rows.Take(rows.Numbers("z").SelectMany((weight, row) => Enumerable.Repeat(row, (int)weight)));
        using var weighted = Plots.Bench(rows).Run(Plots.Fit("y | weights(z) ~ x", "hurdle_poisson", draws: 1000));
        using var plain = Plots.Bench(repeated).Run(Plots.Fit("y ~ x", "hurdle_poisson", draws: 1000));
        foreach (var term in new[] { "x", "hu" })
        {
            var sd = plain["fit-m"].Cell(term, "sd");
            Assert.Equal(plain["fit-m"].Cell(term, "mean"), weighted["fit-m"].Cell(term, "mean"), 0.15 * sd);
            Assert.Equal(sd, weighted["fit-m"].Cell(term, "sd"), 0.1 * sd);
        }
    }

    [Fact]
    public void Censored_waiting_times_have_their_conjugate_posterior()
    {
        var times = Array.ConvertAll(X, _ => -4 * Math.Log(_random.NextDouble()));
        var rows = Rows.WithResponse(i => Math.Min(times[i], 3))
            .With(new TextColumn("fate", times.Select(time => time > 3 ? "alive" : "dead")));
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y | cens(fate == 'alive') ~ 1", "exponential", draws: 1000));

        // Under a flat prior on its logarithm, the rate is gamma(deaths, total time).
        var deaths = times.Count(time => time <= 3);
        var expected = Math.Log(rows.Numbers("y").Sum()) - SpecialFunctions.DiGamma(deaths);
        Assert.Equal(expected, bench["fit-m"].Cell("intercept", "mean"), 4 * bench["fit-m"].Cell("intercept", "mcse"));
        Assert.Equal(1, bench["fit-m"].Cell("intercept", "sd") * Math.Sqrt(deaths), 0.08);
    }

    [Fact]
    public void Known_errors_give_the_weighted_mean_and_no_sigma()
    {
        var errors = Rows.Numbers("n");
        var rows = Rows.WithResponse(i => 3 + errors[i] * _random.NextNormal());
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y | se(n) ~ 1", draws: 1000));
        var precision = errors.Sum(error => 1 / (error * error));
        var expected = rows.Numbers("y").Zip(errors, (y, error) => y / (error * error)).Sum() / precision;
        Assert.Equal("intercept", Assert.Single(bench["fit-m"].Texts("term")));
        Assert.Equal(expected, bench["fit-m"].Cell("intercept", "mean"), 4 * bench["fit-m"].Cell("intercept", "mcse"));
        Assert.Equal(1, bench["fit-m"].Cell("intercept", "sd") * Math.Sqrt(precision), 0.08);
    }

    [Fact]
    public void The_keys_of_brms_leave_out_the_intercept_and_centre_it()
    {
        var year = Rows.Numbers("year");
        var rows = Rows.WithResponse(i => 250 + 2 * (year[i] - 2003) + _random.NextNormal());
        const string Priors = "priors = { b = \"normal(0, 5)\", Intercept = \"normal(240, 0.01)\" }";
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ year", more: Priors));
        Assert.Equal(240, bench.Results["coef.m.intercept"] + year.Average() * bench.Results["coef.m.year"], 0.02);
        AssertNear(bench, "year", 2, widest: 0.5);
        Assert.Equal("normal(0, 5)", bench["fit-m"].Texts("prior")[1]);
    }

    [Fact]
    public void A_level_named_b_keeps_its_key()
    {
        var rows = Rows.WithResponse(i => X[i] + 0.1 * _random.NextNormal());
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ f + x", more: "priors = { b = \"normal(0, 0.001)\" }"));
        AssertNear(bench, "x", 1, widest: 0.01);
        AssertNear(bench, "b", 0, widest: 0.0012);
    }

    [Fact]
    public void Words_for_yes_and_no_are_a_binomial_response_of_one_trial()
    {
        var rows = Rows.With(new TextColumn("y", X.Select(x => _random.NextDouble() < Normal.CDF(0, 1, x - 1) ? "Yes" : "no")));
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ x", "binomial(link = probit)"));
        AssertNear(bench, "x", 1, widest: 0.15);
    }

    [Fact]
    public void A_smooth_follows_a_curve_as_closely_as_its_interval_says()
    {
        var rows = Rows.WithResponse(i => Math.Sin(2 * X[i]) + 0.3 * _random.NextNormal());
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ s(x)"));
        double[] grid = [0, 0.5, 1, 1.5, 2];
        var prediction = Stored(bench).At(new Table(new NumberColumn("x", grid)));
        foreach (var (row, x) in grid.Index())
        {
            // Ten functions that share 300 rows leave an error near 0.3 √(10 / 300) = 0.055, and less where rows are many.
            var curve = Statistics.Diagnostics.DrawSummary.Of(prediction.Row(row).Means());
            Assert.Equal(Math.Sin(2 * x), curve.Mean, 3.5 * curve.Sd);
            Assert.InRange(curve.Sd, 0.025, 0.06);
        }
    }

    [Theory]
    [InlineData("y | weights(x) ~ 1", "gaussian", "", "a weight of 0 or more")]
    [InlineData("y | se(z) ~ 1", "gaussian", "", "a standard error above 0")]
    [InlineData("y | cens(f) ~ 1", "gaussian", "", "needs left, none, right or interval")]
    [InlineData("y | cens(2) ~ 1", "gaussian", "", "cens(c, upper)")]
    [InlineData("y | trunc(lb = 1) ~ 1", "gaussian", "", "outside the bounds of trunc()")]
    [InlineData("y ~ 1", "gamma", "", "hurdle_gamma")]
    [InlineData("y ~ 1", "truncated_poisson", "", "hurdle_poisson")]
    [InlineData("I(y / 4) ~ 1", "binomial", "", "trials(total)")]
    [InlineData("plot ~ 1", "bernoulli", "", "I(plot == \"p0\")")]
    [InlineData("f ~ 1", "cumulative", "levels = [\"a\", \"c\"]", "\"b\" is not among the levels")]
    public void A_row_that_the_model_cannot_have_stops_the_fit(string formula, string family, string more, string phrase)
    {
        using var bench = Plots.Bench(Rows.WithResponse(row => row % 4));
        var toml = Plots.Fit(formula, family, more);
        Assert.Contains(phrase, Assert.Throws<BadDataException>(() => bench.Run(toml)).Findings[0].Message);
    }

    [Theory]
    [InlineData("y ~ x; zi ~ x", "poisson", "", "\"zero_inflated_poisson\" with a formula for zi")]
    [InlineData("y ~ x; zi ~ x", "truncated_nbinom2", "", "\"hurdle_negative_binomial\" with a formula for hu")]
    [InlineData("y ~ x", "lognormal", "link = \"log\"", "Remove the link")]
    [InlineData("y ~ x", "poisson", "link = \"probit\"", "does not take the probit link")]
    [InlineData("y ~ x", "MASS::negative.binomial(2)", "", "only the link of its mean")]
    [InlineData("y ~ x", "hurdle_poisson(link = 'log', link_hu = 'logit')", "", "only the link of its mean")]
    [InlineData("y ~ x", "beta_binomial", "", "needs its trials")]
    [InlineData("y | se(z) ~ x", "gamma", "", "se() is for")]
    [InlineData("ordered(f) ~ x", "cumulative", "", "their order is not known")]
    [InlineData("y ~ x", "cumulative", "", "up to 100 classes")]
    [InlineData("y ~ x", "poisson", "levels = [\"a\"]", "Only the cumulative family")]
    [InlineData("y ~ I(plot == 'P1')", "poisson", "", "Did you mean \"p1\"?")]
    [InlineData("y ~ s(f)", "poisson", "", "must hold numbers")]
    public void A_model_that_cannot_be_fitted_gets_advice(string formulas, string family, string more, string phrase)
    {
        using var bench = Plots.Bench(Rows.WithResponse(row => row));
        Assert.Contains(phrase, Assert.Throws<PipelineException>(() => bench.Run(Plots.Fit(formulas, family, more))).Message);
    }

    private static FittedModel Stored(StageBench bench) => ModelDescription.Read(bench["fit-m.model"], bench["fit-m.draws"]);

    private static void AssertNear(StageBench bench, string term, double truth, double widest)
    {
        var sd = bench["fit-m"].Cell(term, "sd");
        Assert.Equal(truth, bench["fit-m"].Cell(term, "mean"), 3.5 * sd);
        Assert.InRange(sd, 0, widest);
    }
}
