using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Tests.Fitting;

namespace Quadrat.Statistics.Tests.Comparison;

public class CrossValidationTests
{
    private const string Compare = "[stage.compare]\nkind = \"compare\"\nfits = \"fit-m\"\n";

    /// <summary>With this prior, a count given others is negative binomial.</summary>
    private static readonly string Counts = Plots.Fit(
        "y ~ rate; rate ~ 1",
        "poisson",
        "priors = { rate = 'gamma(2, 1)' }",
        draws: 1000
    );

    [Fact]
    public void A_bridge_finds_the_ratio_of_two_normal_constants()
    {
        // exp(−x²/2) times exp(3x) is a normal about 3, and exp(4.5) times as large.
        var random = new RandomStream(1);
        var underFirst = Enumerable.Range(0, 1000).Select(_ => 3 * random.NextNormal()).ToArray();
        var underSecond = Enumerable.Range(0, 4000).Select(_ => 3 * (3 + random.NextNormal())).ToArray();
        var bridge = Bridge.Between(underFirst, underSecond);
        Assert.Equal(4.5, bridge.LogRatio, 3 / Math.Sqrt(bridge.Overlap));
        Assert.InRange(bridge.Overlap, 100, 400);
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("student")]
    [InlineData("skew_normal")]
    [InlineData("sinh_arcsinh")]
    public void Densities_under_all_draws_at_once_are_those_taken_one_by_one(string name)
    {
        var family = (LocationScaleFamily)Family.Named(name);
        var random = new RandomStream(1);
        var predictors = Enumerable
            .Range(0, 1 + family.Parameters.Count)
            .Select(_ => Normal.Samples(random, 0, 1).Take(43).ToArray())
            .ToArray();
        foreach (var (draw, logDensity) in family.LogDensities(predictors, 1.3).Index())
        {
            var expected = family.LogDensity(new FamilyPoint(predictors, draw), 1.3);
            Assert.Equal(expected, logDensity, 1e-9 * (1 + Math.Abs(expected)));
        }
    }

    [Theory]
    [InlineData(30)]
    [InlineData(120)]
    public void A_row_that_sways_the_fit_gets_its_exact_density(int outlier)
    {
        var rows = Plots.Simulate(20).WithResponse(row => row == 0 ? outlier : row % 5);
        using var bench = Plots.Bench(rows).Run(Counts + Compare);

        var y = rows.Numbers("y");
        var pointwise = bench["compare.pointwise"];
        Assert.Equal(1, pointwise.Numbers("refitted")[^1]);
        Assert.Equal(Predictive(outlier, y[1..]), pointwise.Numbers("elpd_loo")[^1], 0.6);
        Assert.DoesNotContain(bench.Findings, finding => finding.Severity == Severity.Unreliable);
        Assert.Contains(bench.Findings, finding => finding.Rule == "rows refitted" && finding.Message.Contains($"y = {outlier}"));
    }

    [Fact]
    public void A_row_that_is_left_out_no_longer_rules_out_the_values_that_make_its_mean_impossible()
    {
        // The other rows say nothing of b, so without the last it is N(0, 1), and about half of that gives a negative rate there.
        const string Priors = "priors = { b = 'normal(0, 1)' }\ntarget_acceptance = 0.95";
        var x = Plots.Numbers("x", 10, row => row == 9 ? 20 : 0);
        var rows = Plots.Simulate(10).With(x).WithResponse(row => row == 9 ? 8 : 1);
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ 1 + b * x; b ~ 1", "poisson", Priors, draws: 1000) + Compare);

        var rates = Enumerable.Range(1, 6000).Select(step => step / 100.0);
        var exact = Math.Log(rates.Sum(rate => 0.01 * Normal.PDF(1, 20, rate) * Poisson.PMF(rate, 8)));
        Assert.Equal(1, bench["compare.pointwise"].Numbers("refitted")[^1]);
        Assert.Equal(exact, bench["compare.pointwise"].Numbers("elpd_loo")[^1], 0.25);
    }

    [Fact]
    public void Leaving_out_each_year_gives_the_exact_density_of_its_rows()
    {
        var years = Plots.Simulate(40).Numbers("year");
        var rows = Plots.Simulate(40).WithResponse(row => row % 3 + years[row] - 2001);
        using var bench = Plots.Bench(rows).Run(Counts + Compare + "criterion = 'kfold'\ngroup = 'year'");

        var y = rows.Numbers("y");
        var exact = y.Select((count, row) => Predictive(count, [.. y.Where((_, other) => years[other] != years[row])])).Sum();
        Assert.Equal(-2 * exact, bench.Results["kfoldic.m"], 0.6);
        Assert.True(bench.Results["kfoldic.m"] > bench.Results["looic.m"] + 5, "A new year is harder to predict than a new row.");
    }

    [Fact]
    public void A_group_that_is_left_out_has_its_effect_drawn_afresh()
    {
        // The priors fix y ~ N(plot, 1) with plots ~ N(0, 2²), so a row of a new plot is N(0, 5).
        const string Priors = "priors = { intercept = 'normal(0, 0.001)', sigma = 'normal(1, 0.001)', sd = 'normal(2, 0.001)' }";
        var random = new RandomStream(2);
        var rows = Plots.Simulate(36).WithResponse(row => 0.5 * (row % 12 - 5.5) + random.NextNormal());
        using var bench = Plots
            .Bench(rows)
            .Run(Plots.Fit("y ~ 1 + (1 | plot)", more: Priors) + Compare + "criterion = 'kfold'\ngroup = 'plot'\nfolds = 3");

        Assert.Equal(-2 * rows.Numbers("y").Sum(y => Normal.PDFLn(0, Math.Sqrt(5), y)), bench.Results["kfoldic.m"], 2.0);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void Folds_of_rows_do_not_depend_on_the_number_of_jobs_and_come_near_loo()
    {
        var rows = Plots.Simulate(60).WithResponse(row => row % 5);
        var toml = Counts + Compare + "criterion = 'kfold'";
        using var serial = Plots.Bench(rows).Run(toml);
        using var parallel = Plots.Bench(rows).Run(toml, jobs: 3);
        Assert.Equal(serial.Results["kfoldic.m"], parallel.Results["kfoldic.m"]);
        Assert.Equal(serial.Results["looic.m"], serial.Results["kfoldic.m"], 2.5);
    }

    [Fact]
    public void A_factor_whose_level_is_left_out_whole_marks_the_comparison()
    {
        var rows = Plots.Simulate(40).WithResponse(row => row % 5);
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ f") + Compare + "criterion = 'kfold'\ngroup = 'f'");
        Assert.Contains(bench.Findings, finding => finding is { Rule: "level left out", Severity: Severity.Unreliable });
    }

    private static double Predictive(double count, double[] others) =>
        NegativeBinomial.PMFLn(2 + others.Sum(), (others.Length + 1.0) / (others.Length + 2), (int)count);
}
