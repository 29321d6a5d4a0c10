using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Tests.Fitting;

namespace Quadrat.Statistics.Tests.Checks;

public class MissedPeaksTests
{
    [Theory]
    [InlineData("y ~ a^2 * x; a ~ 1", "a = { prior = 'normal(0, 5)', start = 3 }", "= -3 instead of 3|= 3 instead of -3")]
    [InlineData("y ~ (a - 5)^2 * x; a ~ 1", "a = { prior = 'normal(5, 5)', lower = 0, start = 8 }", "= [28] instead of [28]")]
    [InlineData("y ~ a^2 * x + b; a ~ 1; b ~ 1 + (1 | plot)", "a = { prior = 'normal(0, 5)', start = 3 }", "= -3|instead of -3")]
    public void A_second_peak_of_like_height_is_a_warning(string formulas, string priors, string pattern)
    {
        using var bench = Plots.Bench(Simulate(x => 9 * x)).Run(Plots.Fit(formulas, more: $"priors = {{ {priors} }}"));
        var finding = Assert.Single(bench.Findings, finding => finding.Rule == "missed peak");
        Assert.Equal(Severity.Warning, finding.Severity);
        Assert.Matches(pattern, finding.Message);
    }

    [Fact]
    public void A_far_higher_peak_makes_the_fit_unreliable()
    {
        // The prior leaves the peak at −3 lower by 18 log units.
        const string Priors = "priors = { a = { prior = 'normal(3, 1)', start = -3 }, sigma = { upper = 0.1 } }";
        using var bench = Plots.Bench(Simulate(x => 9 * x)).Run(Plots.Fit("y ~ a^2 * x; a ~ 1", more: Priors + "\nchains = 1"));
        var finding = Assert.Single(bench.Findings, finding => finding.Rule == "missed peak");
        Assert.Equal(Severity.Unreliable, finding.Severity);
    }

    [Theory]
    [InlineData("y ~ a^2 * x; a ~ 1", "a = { prior = 'normal(0, 5)', lower = 0 }")]
    [InlineData("y ~ a^2 * x; a ~ 1", "a = 'normal(3, 1)'")]
    [InlineData("y ~ a * x / (1 + b * z); a + b ~ 1", "a = 'normal(0, 20)', b = { prior = 'normal(0, 1)', lower = 0 }")]
    public void One_peak_raises_nothing(string formulas, string priors)
    {
        using var bench = Plots.Bench(Simulate(x => 9 * x)).Run(Plots.Fit(formulas, more: $"priors = {{ {priors} }}"));
        Assert.Empty(bench.Findings);
    }

    private static Table Simulate(Func<double, double> mean)
    {
        var random = new RandomStream(2);
        var rows = Plots.Simulate(60);
        var x = rows.Numbers("x");
        return rows.WithResponse(row => mean(x[row]) + 0.05 * random.NextNormal());
    }
}
