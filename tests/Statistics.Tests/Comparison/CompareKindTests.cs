using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Tests.Fitting;
using Quadrat.Workflow.Running;

namespace Quadrat.Statistics.Tests.Comparison;

public class CompareKindTests
{
    private const string Compare = "[stage.compare]\nkind = \"compare\"\nfits = [\"fit-null\", \"fit-with-x\"]\n";

    private static readonly Table Rows = Simulate(new RandomStream(8));

    [Fact]
    public void Loo_of_collapsed_rows_agrees_with_refitting_without_each_row()
    {
        const string Prior = "priors = { rate = \"gamma(2, 1)\" }";
        using var bench = Plots
            .Bench(Rows)
            .Run(
                Plots.Fit("y ~ rate; rate ~ 1", "poisson", Prior, "null", 1000)
                    + Plots.Fit("y ~ x", "poisson", "", "with-x")
                    + Compare
                    + "by = \"f\""
            );

        // With a gamma prior, a left-out count is negative binomial given the others.
        var (y, results) = (Rows.Numbers("y"), bench.Results);
        var exact = -2 * y.Sum(count => NegativeBinomial.PMFLn(2 + y.Sum() - count, y.Length / (y.Length + 1.0), (int)count));
        Assert.Equal(exact, results["looic.null"], 0.5);
        Assert.Equal(exact, results["waic.null"], 0.5);
        Assert.Equal(results["looic.with.x"], results["looic.with.x.a"] + results["looic.with.x.b"], 1e-9);
        var difference = results["looic.with.x.a"] - results["looic.null.a"];
        Assert.Equal(1 / (1 + Math.Exp(difference / 2)), results["weight.with.x.a"], 1e-9);
        Assert.Equal(["with-x", "null"], bench["compare"].Texts("model").OfType<string>());
        Assert.Equal(2 * y.Length, bench["compare.pointwise"].RowCount);
        Assert.DoesNotContain(bench.Findings, finding => finding.Message.Contains("Pareto"));
    }

    [Fact]
    public void Fits_on_different_rows_are_refused_before_any_sampling()
    {
        using var bench = Plots.Bench(Rows.With(Plots.Numbers("x", Rows.RowCount, row => row < 2 ? double.NaN : row)));
        var refusal = Assert.Throws<BadDataException>(() => bench.Run(Both("y ~ x") + Compare));
        Assert.Contains("(fit-null 80, fit-with-x 78). 2 rows of \"rows\" lack x", refusal.Message);
        Assert.DoesNotContain(bench.Outcomes, outcome => outcome.Job.Stage == "fit-null" && outcome.Status == JobStatus.Ran);
    }

    [Theory]
    [InlineData("z ~ x", "", "Only fits of one response")]
    [InlineData("scale(y) ~ x", "", "Only fits of one response")]
    [InlineData("y | weights(n) ~ x", "", "differ in their weights")]
    [InlineData("y ~ x", "group = 'plot'", "needs criterion = \"kfold\"")]
    [InlineData("y ~ x", "criterion = 'kfold'\ngroup = 'yaer'", "Did you mean \"year\"?")]
    [InlineData("y ~ x", "by = \"plots\"", "Did you mean \"plot\"?")]
    public void What_cannot_be_compared_is_a_mistake(string formula, string more, string phrase)
    {
        using var bench = Plots.Bench(Rows);
        Assert.Contains(phrase, Assert.Throws<PipelineException>(() => bench.Run(Both(formula) + Compare + more)).Message);
    }

    [Theory]
    [InlineData("1 + z", true)]
    [InlineData("z / 3", false)]
    public void Rows_that_stand_for_several_observations_bring_a_warning(string weights, bool warns)
    {
        var fits =
            Plots.Fit($"y | weights({weights}) ~ 1", "poisson", name: "null")
            + Plots.Fit($"y | weights({weights}) ~ x", "poisson", name: "with-x");
        using var bench = Plots.Bench(Rows).Run(fits + Compare + "criterion = 'waic'");
        Assert.Equal(warns ? 1 : 0, bench.Findings.Count(finding => finding.Rule == "weighted rows"));
    }

    [Fact]
    public void A_zero_is_not_scored_as_a_probability_by_one_fit_and_a_density_by_another()
    {
        using var bench = Plots.Bench(Rows);
        var toml = Plots.Fit("y ~ 1", "hurdle_gamma", name: "null") + Plots.Fit("y ~ x", name: "with-x") + Compare;
        Assert.Contains("gives each zero a probability", Assert.Throws<PipelineException>(() => bench.Run(toml)).Message);
    }

    [Fact]
    public void A_density_is_not_compared_with_a_probability()
    {
        using var bench = Plots.Bench(Rows);
        var toml = Plots.Fit("y ~ 1", "poisson", name: "null") + Plots.Fit("y ~ x", name: "with-x") + Compare;
        Assert.Contains("not on one scale", Assert.Throws<PipelineException>(() => bench.Run(toml)).Message);
    }

    [Theory]
    [InlineData("", Severity.Unreliable)]
    [InlineData("max_refits = 0", Severity.Unreliable)]
    [InlineData("criterion = 'waic'", Severity.Warning)]
    public void A_row_beyond_the_reach_of_refits_marks_the_comparison(string settings, Severity severity)
    {
        var y = Rows.Numbers("y");
        using var bench = Plots
            .Bench(Rows.WithResponse(row => row == 0 ? 100_000 : y[row]))
            .Run(Both("y ~ x") + Compare + settings);
        Assert.Contains(bench.Findings, finding => finding.Rule == "high Pareto k" && finding.Severity == severity);
    }

    private static string Both(string formula) => Plots.Fit("y ~ 1", name: "null") + Plots.Fit(formula, name: "with-x");

    private static Table Simulate(RandomStream random)
    {
        var rows = Plots.Simulate(80);
        var x = rows.Numbers("x");
        return rows.WithResponse(row => Poisson.Sample(random, Math.Exp(0.5 + 0.4 * x[row])));
    }
}
