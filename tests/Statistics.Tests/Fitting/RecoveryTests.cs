using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Statistics.Tests.Fitting;

public class RecoveryTests
{
    private readonly RandomStream _random = new(4);

    [Fact]
    public void Categories_are_fitted_against_the_chosen_reference()
    {
        var rows = Plots.Simulate(1500);
        string[] names = ["rest", "feed", "move"];
        var choices = rows.Numbers("x")
            .Select(x =>
                new CategoricalFamily().Sample(
                    new(
                        [
                            [-1 + x],
                            [0.5 - 0.7 * x],
                        ],
                        0
                    ),
                    _random
                )
            );
        rows = rows.With(new TextColumn("y", choices.Select(choice => names[(int)choice])));
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ x", "categorical", "reference = { y = \"rest\" }"));
        AssertRecovered(bench, ("to_feed.intercept", -1, 0.12), ("to_feed.x", 1, 0.084));
        AssertRecovered(bench, ("to_move.intercept", 0.5, 0.086), ("to_move.x", -0.7, 0.083));
        Assert.Equal(names, bench["fit-m.histogram"].Texts("label"));
    }

    [Fact]
    public void Correlated_intercepts_and_slopes_come_back()
    {
        var (rows, first, second) = (Plots.Simulate(600, plots: 60), Normals(60, 1), Normals(60, 1));
        var x = rows.Numbers("x");
        rows = rows.WithResponse(i =>
            first[i % 60] + (2 + 0.5 * (0.8 * first[i % 60] + 0.6 * second[i % 60])) * x[i] + Noise(0.6)
        );
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ x + (1 + x | plot)"));
        AssertRecovered(
            bench,
            ("x", 2, 0.07),
            ("sigma", 0.6, 0.019),
            ("sd.plot.intercept", 1, 0.1),
            ("sd.plot.x", 0.5, 0.056),
            ("cor.plot.intercept.x", 0.8, 0.07)
        );
    }

    [Fact]
    public void A_group_too_large_for_the_metric_still_converges()
    {
        var effects = Normals(400, 2);
        var rows = Plots.Simulate(4000, plots: 400).WithResponse(i => 5 + effects[i % 400] + Noise(0.5));
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ f + (1 | plot)", more: "max_draws = 1200"));
        AssertRecovered(bench, ("intercept", 5, 0.1), ("b", 0, 0.017), ("sigma", 0.5, 0.006), ("sd.plot.intercept", 2, 0.071));
    }

    [Fact]
    public void Many_heavy_tailed_rows_converge_from_a_start_far_below_the_posterior()
    {
        var (rows, effects) = (Plots.Simulate(30_000, plots: 40), Normals(40, 0.3));
        var x = rows.Numbers("x");
        rows = rows.WithResponse(i => 5 * x[i] + effects[i % 40] + 0.2 * StudentT.Sample(_random, 0, 1, 3));
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ x + (1 | plot) + (1 | year)", "student", "max_draws = 1200"));
        AssertRecovered(bench, ("x", 5, 0.0014), ("sigma", 0.2, 0.0015), ("nu", 3, 0.06), ("sd.plot.intercept", 0.3, 0.034));
    }

    [Fact]
    public void Effects_that_the_data_pin_down_leave_the_intercept_free_to_mix()
    {
        var effects = Normals(20, 1);
        var rows = Plots.Simulate(2000, plots: 20).WithResponse(i => 5 + effects[i % 20] + Noise(0.01));
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ 1 + (1 | plot)", more: "max_draws = 1200"));
        AssertRecovered(bench, ("intercept", 5, 0.22), ("sigma", 0.01, 0.00016), ("sd.plot.intercept", 1, 0.16));

        // With the levels known all but exactly, the intercept is as uncertain as the mean of twenty normal values.
        var expected = bench.Results["coef.m.sd.plot.intercept"] / Math.Sqrt(20);
        Assert.Equal(expected, bench["fit-m"].Cell("intercept", "sd"), 0.15 * expected);
    }

    [Fact]
    public void A_mean_with_a_hard_edge_needs_no_start_and_hardly_diverges()
    {
        var rows = Plots.Simulate(120);
        var (n, z, family) = (rows.Numbers("n"), rows.Numbers("z"), Family.Named("negative_binomial"));
        rows = rows.WithResponse(i =>
            family.Sample(
                new(
                    [
                        [-Math.Log(0.1 + 0.01 * n[i] - 0.03 * z[i])],
                        [0],
                    ],
                    0
                ),
                _random
            )
        );
        using var bench = Plots
            .Bench(rows)
            .Run(
                Plots.Fit(
                    "y ~ 1 / (a + b * n + c * z); a + b + c ~ 1",
                    "negative_binomial",
                    """
                    priors = { a = { prior = "cauchy(0, 5)", lower = 0 }, b = { prior = "normal(0, 1)", lower = 0 }, c = "normal(0, 1)" }
                    """
                )
            );
        AssertRecovered(bench, ("a.intercept", 0.1, 0.045), ("b.intercept", 0.01, 0.0017));
        AssertRecovered(bench, ("c.intercept", -0.03, 0.016), ("shape", 1, 0.19));
        Assert.InRange(bench.Results["diagnostics.m.divergent_share"], 0, 0.01);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void The_units_of_the_data_do_not_matter(double unit)
    {
        var rows = Plots.Simulate(300);
        var year = rows.Numbers("year");
        using var bench = Plots
            .Bench(rows.WithResponse(i => unit * (3 * year[i] + Noise(1))))
            .Run(Plots.Fit("y ~ year + (1 | plot)"));
        AssertRecovered(bench, ("intercept", 0, 82 * unit), ("year", 3 * unit, 0.041 * unit), ("sigma", unit, 0.041 * unit));
    }

    [Fact]
    public void A_level_in_which_none_die_has_a_proper_posterior()
    {
        var rows = Plots.Simulate(400);
        var f = rows.Texts("f");
        rows = rows.WithResponse(i => f[i] == "b" || _random.NextDouble() < 0.7 ? 1 : 0);
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ f * x + (1 | plot)", "bernoulli"));
        AssertRecovered(bench, ("intercept", Math.Log(0.7 / 0.3), 0.22));
        Assert.InRange(bench["fit-m"].Cell("b", "lower"), 2, 20);
    }

    [Fact]
    public void A_rate_with_an_offset_has_its_conjugate_posterior()
    {
        var rows = new Table(new NumberColumn("y", new double[] { 0, 3, 1 }), new NumberColumn("area", new double[] { 1, 4, 2 }));
        var prior = "priors = { rate = \"gamma(2, 1)\" }";
        using var bench = Plots
            .Bench(rows)
            .Run(
                Plots.Fit("y ~ rate * area; rate ~ 1", "poisson", prior, draws: 3000)
                    + Plots.Fit("y ~ offset(log(area))", "poisson", "priors = { intercept = \"normal(0, 1000)\" }", "flat", 3000)
            );

        // Gamma(2 + 4, 1 + 7); with a flat prior, the log rate has the mean digamma(4) − ln 7.
        Assert.Equal(6.0 / 8, bench["fit-m"].Cell("rate.intercept", "mean"), 4 * bench["fit-m"].Cell("rate.intercept", "mcse"));
        Assert.Equal(Math.Sqrt(6) / 8, bench["fit-m"].Cell("rate.intercept", "sd"), 0.015);
        Assert.Equal(
            1.256118 - Math.Log(7),
            bench.Results["coef.flat.intercept"],
            4 * bench["fit-flat"].Cell("intercept", "mcse")
        );
    }

    [Fact]
    public void Without_information_scales_and_correlations_follow_their_priors()
    {
        var rows = Plots.Simulate(6, plots: 2).WithResponse(_ => 0).With(Plots.Numbers("n", 6, _ => 0));
        using var bench = Plots
            .Bench(rows)
            .Run(
                Plots.Fit(
                    "y | trials(n) ~ (1 | year) + (1 + x + z | plot)",
                    "binomial",
                    "priors = { sd = \"exponential(2)\", cor = \"lkj(2)\" }",
                    draws: 2000
                )
            );
        var terms = bench["fit-m"];
        Assert.All(["sd.year.intercept", "sd.plot.z"], term => Assert.Equal(0.5, terms.Cell(term, "mean"), 0.03));

        // Under LKJ(η) in K dimensions, each correlation has the variance 1 / (2η + K − 1).
        Assert.All(["cor.plot.intercept.x", "cor.plot.x.z"], term =>
            Assert.Equal(Math.Sqrt(1.0 / 6), terms.Cell(term, "sd"), 0.015)
        );
    }

    /// <summary>
    /// Each term comes with its large-sample standard error at the truth. The posterior must cover the truth and be about that
    /// wide, so that it cannot pass by being vague.
    /// </summary>
    private static void AssertRecovered(StageBench bench, params (string Term, double Truth, double Error)[] truths)
    {
        Assert.DoesNotContain(bench.Findings, finding => finding.Severity == Severity.Unreliable);
        foreach (var (term, truth, error) in truths)
        {
            var sd = bench["fit-m"].Cell(term, "sd");
            Assert.Equal(truth, bench.Results[$"coef.m.{term}"], 3.5 * sd);
            Assert.InRange(sd, error / 1.6, 1.6 * error);
        }
    }

    private double Noise(double sd) => sd * _random.NextNormal();

    private double[] Normals(int count, double sd) => [.. Enumerable.Range(0, count).Select(_ => Noise(sd))];
}
