using Quadrat.Analyses.Invasion;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Invasion;

public sealed class InvasionGridTests
{
    /// <summary>With x, y and z normal about 0, ln growth = a + x² + x y + x² z², whose terms are known.</summary>
    private const string Model = """
        [stage.grid]
        kind = "invasion_grid"
        scenarios = "scenarios"
        by_cell = "growth"
        generations = 4000
        axes.a = { from = -1, to = 1, cells = 10 }
        fluctuations.pair = { sd = "sd", correlation = "rho", variables = { x = "noise", y = "noise" } }
        fluctuations.single = { sd = 0.5, variables = { z = "noise" } }
        pathways.only = { growth = "exp(a + x^2 + x * y + x^2 * z^2)", resident_growth = "exp(y^2)" }

        """;

    [Fact]
    public void The_terms_match_their_closed_forms()
    {
        using var bench = Bench((0.5, 0.6)).Run(Model);

        var expected = new Dictionary<string, double>
        {
            ["constant"] = 0,
            ["x"] = 0.25,
            ["y"] = 0,
            ["x:y"] = 0.6 * 0.25,
            ["z"] = 0,
            ["remainder"] = 0.25 * 0.25,
        };
        Assert.Equal(expected.Keys, bench["grid.terms"].Texts("term"));
        Assert.Equal(expected.Values, bench["grid.terms"].Numbers("invader"), (a, b) => Math.Abs(a - b) < 0.006);
        Assert.Equal(0.25, bench["grid.terms"].Numbers("resident")[2], 0.006);
        Assert.Equal([1, -1], bench["grid.terms"].Numbers("delta_median")[1..3].Select(Math.Sign));

        // The rate is a + 0.4625, positive in the seven cells from a = −0.3 up.
        Assert.Equal(0.7, bench["grid"].Numbers("share")[0], 1e-12);
    }

    [Theory]
    [InlineData("within_groups", 6)]
    [InlineData("all", 9)]
    public void The_terms_add_up_to_the_growth_rate(string interactions, int count)
    {
        using var bench = Bench((0.7, -0.4)).Run($"{Model}interactions = \"{interactions}\"");

        var terms = bench["grid.terms"].Numbers("invader");
        Assert.Equal(count, terms.Length);
        Assert.Equal(bench["grid.cells"].Numbers("growth").Average(), terms.Sum(), 1e-12);
        Assert.Equal(interactions == "all", Math.Abs(terms[^1]) < 1e-12);
    }

    [Fact]
    public void Neither_batches_nor_jobs_nor_other_rows_change_a_result()
    {
        using var one = Bench((0.1, 0), (0.5, 1), (0.3, -1)).Run(Model);
        using var split = Bench((0.1, 0), (0.5, 1), (0.3, -1)).Run($"{Model}batches = 5", jobs: 2);
        using var alone = Bench((0.3, -1)).Run(Model);

        Assert.Equal(CsvText.Format(one["grid.terms"]), CsvText.Format(split["grid.terms"]));
        Assert.Equal(one["grid.terms"].Numbers("invader")[^6..], alone["grid.terms"].Numbers("invader"));
    }

    [Fact]
    public void An_impossible_correlation_is_named_by_line()
    {
        using var bench = Bench((0.1, 0), (0.1, 1.5));

        Assert.Contains(
            "s.csv line 3, rho: The correlation 1.5",
            Assert.Throws<BadDataException>(() => bench.Run(Model)).Message
        );
    }

    [Theory]
    [InlineData("exp(y^2)", "y", "above zero in every generation")]
    [InlineData("exp(y^2)", "exp(nxt_y)", "Did you mean \"next_y\"?")]
    public void A_faulty_expression_is_named_by_line(string right, string wrong, string advice)
    {
        using var bench = Bench((0.5, 0));

        var message = Assert.Throws<PipelineException>(() => bench.Run(Model.Replace(right, wrong))).Message;

        Assert.Contains("line 9, stage.grid.pathways.only.resident_growth", message);
        Assert.Contains(advice, message);
    }

    [Theory]
    [InlineData("axes.a", "axes.rho", "\"rho\" names both an axis and a column of the scenarios")]
    [InlineData("axes.a", "axes.noise", "\"noise\" already names a variable's random deviate")]
    public void A_name_with_two_meanings_is_refused(string right, string wrong, string problem)
    {
        using var bench = Bench((0.5, 0));

        Assert.Contains(problem, Assert.Throws<PipelineException>(() => bench.Run(Model.Replace(right, wrong))).Message);
    }

    [Fact]
    public void Two_scenarios_cannot_share_the_name_of_a_result()
    {
        using var bench = Bench((0.1, 0), (0.2, 0));

        var fault = Assert.Throws<BadDataException>(() => bench.Run($"{Model}result_names = \"rho\""));

        Assert.Contains("s.csv line 3, rho: Give each scenario a name of its own", fault.Message);
    }

    private static StageBench Bench(params (double Sd, double Rho)[] scenarios)
    {
        var table = new TableBuilder("sd", "rho", Table.FileColumn, Table.LineColumn);
        foreach (var (row, (sd, rho)) in scenarios.Index())
        {
            table.Add(sd, rho, "s.csv", row + 2);
        }

        return new StageBench(new InvasionGridKind()).Given("scenarios", table.Build());
    }
}
