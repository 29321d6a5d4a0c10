using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Tests.Fitting;

namespace Quadrat.Statistics.Tests.Formulas;

public class UndefinedComparisonTests
{
    // The values are R's, with NaN for NA.
    [Theory]
    [InlineData("dead / total > 0.5", "NaN 0 1")]
    [InlineData("2 * !(dead / total > 0.5)", "NaN 2 0")]
    [InlineData("total > 0 & dead / total > 0.5", "0 0 1")]
    [InlineData("total == 0 | dead / total > 0.5", "1 0 1")]
    [InlineData("total > 5 | dead / total > 0.5", "NaN 0 1")]
    [InlineData("ifelse(total > 0, dead / total > 0.5, 7)", "7 0 1")]
    [InlineData("ifelse(dead / total, 1, 7)", "NaN 1 1")]
    [InlineData("log(dead) > 0", "0 0 1")]
    public void A_comparison_with_an_undefined_number_is_undefined(string text, string expected)
    {
        var rows = new Table(new NumberColumn("dead", new[] { 0.0, 1, 3 }), new NumberColumn("total", new[] { 0.0, 4, 4 }));
        Assert.Equal(expected, string.Join(' ', Expression.Parse(text).StrictlyOver(rows)));
    }

    [Fact]
    public void A_fit_names_such_a_row()
    {
        using var bench = Plots.Bench(Plots.Simulate(30).WithResponse(row => row));
        var refusal = Assert.Throws<BadDataException>(() => bench.Run(Plots.Fit("y ~ I(z / z > 0.5)")));
        Assert.All(refusal.Findings, finding => Assert.Contains("z = 0", finding.Message));
    }
}
