using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Fitting;

public class FitKindTests
{
    private static readonly Table Rows = Counts(new RandomStream(5));

    [Fact]
    public void The_draws_do_not_depend_on_the_number_of_jobs()
    {
        var toml = Plots.Fit("y ~ x + (1 | plot)", "poisson");
        using var serial = Plots.Bench(Rows).Run(toml);
        using var parallel = Plots.Bench(Rows).Run(toml, jobs: 3);
        Assert.Equal(CsvText.Format(serial["fit-m.draws"]), CsvText.Format(parallel["fit-m.draws"]));
        Assert.Equal([".chain", ".iteration", ".draw", "intercept"], serial["fit-m.draws"].ColumnNames.Take(4));
    }

    [Fact]
    public void Other_columns_and_the_order_of_rows_refit_nothing_but_a_prior_does()
    {
        using var bench = Plots.Bench(Rows).Run(Plots.Fit("y ~ x"));
        var first = bench.Results["coef.m.x"];
        bench.Given("rows", Rows.OrderBy("n").With(Plots.Numbers("z", Rows.RowCount, row => row))).Run(Plots.Fit("y ~ x"));
        Assert.Equal(Workflow.Running.JobStatus.Cached, bench.Outcomes.Single(outcome => outcome.Job.Stage == "fit-m").Status);
        bench.Run(Plots.Fit("y ~ x", more: "priors = { x = \"normal(9, 0.001)\" }"));
        Assert.Equal((true, 9), (first < 1, Math.Round(bench.Results["coef.m.x"])));
    }

    [Fact]
    public void Dropped_rows_are_counted_by_reason()
    {
        var rows = Rows.WithResponse(row => row < 3 ? double.NaN : row % 4)
            .With(Plots.Numbers("x", Rows.RowCount, row => row is 2 or 9 ? double.NaN : row));
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ x"));
        Assert.Equal("reason,rows\nused,56\nmissing y,2\nmissing y and x,1\nmissing x,1\n", CsvText.Format(bench["fit-m.rows"]));
        Assert.Equal(56, bench.Results["rows.m"]);
        Assert.Contains(bench.Findings, finding => finding.Message.Contains("used 56 rows and dropped 4"));
    }

    [Theory]
    [InlineData("y ~ x", "poisson", -1, "a whole number, 0 or more")]
    [InlineData("y ~ x", "negative_binomial", 2.5, "a whole number, 0 or more")]
    [InlineData("y ~ x", "truncated_negative_binomial", 0, "1 or more")]
    [InlineData("y ~ x", "bernoulli", 2, "0 or 1")]
    [InlineData("y | trials(n) ~ x", "binomial", 99, "from 0 to its")]
    [InlineData("y ~ x", "exponential", -0.1, "0 or more")]
    [InlineData("log(y) ~ x", "gaussian", 0, "needs a finite number")]
    public void An_impossible_response_is_named_by_its_line(string formula, string family, double bad, string phrase)
    {
        var rows = Rows.WithResponse(row => row == 7 ? bad : 1)
            .With(new TextColumn(Table.FileColumn, Enumerable.Repeat("plots.csv", Rows.RowCount)))
            .With(new NumberColumn(Table.LineColumn, Rows.Numbers("x").Select((_, row) => row + 2.0).ToArray(), isInteger: true));
        using var bench = Plots.Bench(rows);
        var finding = Assert.Single(Assert.Throws<BadDataException>(() => bench.Run(Plots.Fit(formula, family))).Findings);
        Assert.Equal(("plots.csv", 9), (finding.File, finding.Line));
        Assert.Contains(phrase, finding.Message);
    }

    [Theory]
    [InlineData("y ~ plott", "", "Did you mean \"plot\"?")]
    [InlineData("y ~ a * x + rate; a ~ 1", "", "\"rate ~ 1\"")]
    [InlineData("y ~ log(f)", "", "must hold numbers")]
    [InlineData("f ~ x", "", "must hold numbers")]
    [InlineData("y ~ 0", "", "nothing to estimate")]
    [InlineData("y ~ f", "reference = { f = \"c\" }", "has f = \"c\"")]
    [InlineData("y ~ x", "priors = { intercep = \"normal(0, 1)\" }", "Did you mean \"intercept\"?")]
    [InlineData("y ~ x", "priors = { x = \"lkj(1)\" }", "nothing else does")]
    [InlineData("y ~ x", "priors = { sd.plot = \"normal(0, 1)\" }", "needs quotes")]
    [InlineData("y ~ x", "priors = { x = { prior = \"beta(1, 1)\", lower = 2 } }", "no possible value")]
    [InlineData("y ~ x", "priors = { x = { lower = 0, start = -1 } }", "strictly between")]
    [InlineData("y ~ (x | plot)", "priors = { cor = { prior = \"lkj(2)\", lower = 0 } }", "take no bounds")]
    [InlineData("y ~ s(1e160 * x)", "", "Change their units")]
    public void A_mistake_in_the_model_is_placed_in_the_pipeline_file(string formulas, string more, string phrase)
    {
        using var bench = Plots.Bench(Rows);
        var message = Assert.Throws<PipelineException>(() => bench.Run(Plots.Fit(formulas, "poisson", more))).Message;
        Assert.Contains(phrase, message);
        Assert.Contains("test.toml line", message);
    }

    [Fact]
    public void A_table_without_complete_rows_is_bad_data()
    {
        using var bench = Plots.Bench(Rows.WithResponse(_ => double.NaN));
        Assert.Contains(
            "no rows to fit: 60 missing y",
            Assert.Throws<BadDataException>(() => bench.Run(Plots.Fit("y ~ x"))).Message
        );
    }

    [Fact]
    public void A_table_whose_weights_are_all_zero_is_bad_data()
    {
        using var bench = Plots.Bench(Rows.With(Plots.Numbers("w", Rows.RowCount, _ => 0)));
        var refusal = Assert.Throws<BadDataException>(() => bench.Run(Plots.Fit("y | weights(w) ~ x")));
        Assert.Contains("is 0 in every row", refusal.Message);
    }

    [Fact]
    public void Bounds_of_truncation_that_cross_on_an_effect_curve_leave_a_gap()
    {
        var rows = Rows.WithResponse(row => row + 0.1 * (row % 7))
            .With(Plots.Numbers("low", Rows.RowCount, row => row - 2))
            .With(Plots.Numbers("high", Rows.RowCount, row => row + 2));
        using var bench = Plots
            .Bench(rows)
            .Run(Plots.Fit("y | trunc(lb = low, ub = high) ~ 1", more: "max_draws = 100", draws: 100));
        var curves = bench["fit-m.curves"];
        var alongLow = curves.Where(row => curves["predictor"].Text(row) == "low");

        // The other bound stays at its median of 32.
        Assert.Equal(alongLow.Numbers("x").Select(low => low > 32), alongLow.Numbers("mean").Select(double.IsNaN));
        Assert.Contains(alongLow.Numbers("mean"), double.IsNaN);
    }

    [Fact]
    public void Effect_curves_list_the_reference_level_first()
    {
        using var bench = Plots.Bench(Rows).Run(Plots.Fit("y ~ x + f", more: "reference = { f = 'b' }"));
        Assert.Equal(["f: b", "f: a"], bench["fit-m.curves"].Texts("series").OfType<string>().Distinct());
    }

    [Fact]
    public void A_mean_that_cannot_start_names_its_terms()
    {
        using var bench = Plots.Bench(Rows);
        var failure = Assert.Throws<QuadratException>(() => bench.Run(Plots.Fit("y ~ -exp(rate); rate ~ 1", "poisson")));
        Assert.Contains("rate.intercept", failure.Message);
    }

    [Theory]
    [InlineData(1500, 3200, true)]
    [InlineData(1e6, 400, false)]
    [InlineData(1e6, 731, false)]
    public void A_fit_that_misses_samples_longer_within_its_bound(double minEss, int maxDraws, bool converges)
    {
        using var bench = Plots
            .Bench(Rows)
            .Run(Plots.Fit("y ~ x", more: $"min_ess = {minEss}\nmax_draws = {maxDraws}", draws: 100));
        Assert.InRange(bench["fit-m.diagnostics"].Numbers("draws")[0], 400, maxDraws);
        Assert.Equal(400, bench["fit-m.draws"].RowCount);
        Assert.Equal(converges, !bench.Findings.Any(finding => finding.Severity == Severity.Unreliable));
    }

    [Fact]
    public void Terms_that_the_data_cannot_tell_apart_are_named()
    {
        using var bench = Plots.Bench(Rows).Run(Plots.Fit("y ~ x + I(2 * x)"));
        Assert.Contains(bench.Findings, finding => finding.Rule == "unidentified term" && finding.Message.Contains("2*x"));
    }

    [Fact]
    public void A_response_that_never_varies_ends_as_unreliable()
    {
        using var bench = Plots.Bench(Rows.WithResponse(_ => 3)).Run(Plots.Fit("y ~ 1", more: "max_draws = 100", draws: 100));
        Assert.Contains(bench.Findings, finding => finding.Severity == Severity.Unreliable);
    }

    private static Table Counts(RandomStream random) => Plots.Simulate(60).WithResponse(_ => random.Next(5));
}
