using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Tests.Fitting;

public class FactorFindingsTests
{
    private const int RowCount = 24;

    private static readonly Table Rows = Plots
        .Simulate(RowCount)
        .WithResponse(row => row % 5)
        .With(Texts("site", _ => "north"))
        .With(Texts("tag", row => $"{100 + row}"))
        .With(Texts("date", row => $"2020-05-{10 + row / 2}"))
        .With(Texts("census", row => $"2020-05-{10 + row % 3}"))
        .With(Texts("height", row => row == 0 ? "<1" : $"{row}"));

    [Theory]
    [InlineData("y ~ x * site", "gaussian", "one level")]
    [InlineData("y ~ x + (1 | site)", "poisson", "one level")]
    [InlineData("y ~ x + (1 | tag)", "gaussian", "group for each row")]
    [InlineData("y ~ date", "gaussian", "numbers as labels")]
    [InlineData("y ~ height", "gaussian", "numbers as labels")]
    [InlineData("y ~ 0 + site + (1 | plot)", "gaussian", "")]
    [InlineData("y ~ x + (1 | tag)", "poisson", "")]
    [InlineData("y | se(n) ~ x + (1 | tag)", "gaussian", "")]
    [InlineData("y ~ factor(date) + census + tag + plot + (1 | date)", "gaussian", "")]
    public void Levels_that_change_what_a_model_means_are_named(string formula, string family, string rule)
    {
        var levels = Rows.Columns.OfType<TextColumn>().ToDictionary(column => column.Name, column => Rows.Levels(column.Name));
        var design = new ModelDesign(new ModelFormula([formula], Family.Named(family)), levels);
        var findings = new FactorFindings("fit-m", design, Rows).All();
        Assert.Equal(rule, string.Join(", ", findings.Select(finding => finding.Rule)));
    }

    [Fact]
    public void A_fit_reports_them()
    {
        using var bench = Plots.Bench(Rows).Run(Plots.Fit("y ~ x + site"));
        Assert.Contains(bench.Findings, finding => finding.Message.Contains("site is \"north\" in every row"));
    }

    private static TextColumn Texts(string name, Func<int, string> ofRow) =>
        new(name, Enumerable.Range(0, RowCount).Select(ofRow));
}
