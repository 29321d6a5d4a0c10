using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Checks;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Tests.Fitting;

namespace Quadrat.Statistics.Tests.Checks;

public class PriorCheckTests
{
    /// <summary>y = 250 + 2 x + 1.5 (year − 2003), with plot effects and noise of sd 1.</summary>
    private static readonly Table Rows = Simulate();

    [Fact]
    public void Sensitivity_is_that_of_a_normal_posterior_in_closed_form()
    {
        // A posterior N(3, 1) and a factor N(0, 2²): the mean moves by −3/4 and the sd by −1/8.
        var random = new RandomStream(1);
        var draws = Enumerable.Range(0, 40_000).Select(_ => 3 + random.NextNormal()).ToArray();
        var logFactor = Array.ConvertAll(draws, draw => -draw * draw / 8);
        Assert.Equal(double.Hypot(0.75, 0.125), PowerScaling.Sensitivity(draws, logFactor), 0.02);
    }

    [Theory]
    [InlineData("y ~ x", "coefficients = 'normal(0, 10)'", "intercept", "near 250")]
    [InlineData("y ~ x + year", "intercept = 'normal(250, 5)'", "intercept", "where every predictor is 0")]
    [InlineData("y ~ x + year + (1 | plot)", "x = 'normal(0, 0.01)', year = 'normal(0, 5)'", "x", "the data alone")]
    [InlineData("y ~ x + year", "x = 'student_t(30, 0, 0.02)'", "x", "the data alone")]
    [InlineData("y ~ x + year", "x = 'uniform(0, 1)'", "x", "the data alone")]
    [InlineData("y ~ x + year + (1 | plot)", "sigma = 'exponential(100)'", "sigma", "the data alone")]
    [InlineData("y ~ x + year + (1 | plot)", "Intercept = 'normal(0, 10)'", "intercept", "near 25")]
    [InlineData("y ~ x + (1 | year)", "sd = 'normal(0, 0.02)'", "sd.year.intercept", "the data alone")]
    public void A_prior_that_fights_the_data_is_named(string formula, string priors, string term, string phrase)
    {
        using var bench = Plots.Bench(Rows).Run(Plots.Fit(formula, more: $"priors = {{ {priors} }}"));
        var finding = Assert.Single(bench.Findings, finding => finding.Rule == "prior against data");
        Assert.Equal(Severity.Warning, finding.Severity);
        Assert.Contains($": {term} is estimated", finding.Message);
        Assert.Contains(phrase, finding.Message);
        Assert.Equal("conflict", Verdict(bench["fit-m.sensitivity"], term));
    }

    [Theory]
    [InlineData("normal(0, 10)", "data decide")]
    [InlineData("uniform(0, 10)", "data decide")]
    [InlineData("cauchy(0, 0.01)", "data decide")]
    [InlineData("normal(2, 0.001)", "prior decides")]
    public void A_prior_that_agrees_or_gives_way_is_no_fault(string prior, string verdict)
    {
        using var bench = Plots.Bench(Rows).Run(Plots.Fit("y ~ x + year", more: $"priors = {{ x = '{prior}' }}"));
        Assert.Empty(bench.Findings);
        Assert.Equal(verdict, Verdict(bench["fit-m.sensitivity"], "x"));
    }

    [Fact]
    public void A_tight_prior_on_a_scale_that_agrees_is_no_fault()
    {
        using var bench = Plots.Bench(Rows).Run(Plots.Fit("y ~ x + (1 | year)", more: "priors = { sd = 'normal(2.4, 0.01)' }"));
        Assert.DoesNotContain(bench.Findings, finding => finding.Severity == Severity.Warning);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void Terms_that_do_come_from_their_priors_hardly_ever_raise_the_alarm()
    {
        const string Priors = "priors = { coefficients = 'normal(0, 0.2)', sd = 'exponential(3)', sigma = 'lognormal(0, 0.1)' }";
        var alarms = Enumerable
            .Range(0, 200)
            .Count(seed =>
            {
                var random = new RandomStream((ulong)seed);
                var rows = Plots.Simulate(48);
                var x = rows.Numbers("x");
                var intercept = 0.2 * random.NextNormal();
                var slope = 0.2 * random.NextNormal();
                var sigma = Math.Exp(0.1 * random.NextNormal());
                var sd = -Math.Log(random.NextDouble()) / 3;
                var plots = Enumerable.Range(0, 12).Select(_ => sd * random.NextNormal()).ToArray();
                rows = rows.WithResponse(row => intercept + slope * x[row] + plots[row % 12] + sigma * random.NextNormal());
                using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ x + (1 | plot)", more: Priors));
                return bench.Findings.Any(finding => finding.Rule == "prior against data");
            });
        TestContext.Current.SendDiagnosticMessage($"{alarms} of 200 raised the alarm.");
        Assert.InRange(alarms, 0, 2);
    }

    private static string? Verdict(Table table, string term) => table.Texts("verdict")[Array.IndexOf(table.Texts("term"), term)];

    private static Table Simulate()
    {
        var random = new RandomStream(4);
        var rows = Plots.Simulate(96);
        var x = rows.Numbers("x");
        var year = rows.Numbers("year");
        return rows.WithResponse(row =>
            250 + 2 * x[row] + 1.5 * (year[row] - 2003) + 0.1 * (row % 12 - 5.5) + random.NextNormal()
        );
    }
}
