using System.Text.Json.Nodes;

namespace Quadrat.Cli.Tests.Studies;

public sealed class PolymorphismTests(BuiltSamples samples)
{
    private TestWorkspace Workspace => samples["polymorphism"];

    [Fact]
    public void The_shares_agree_with_the_exact_and_the_independent_values()
    {
        using var copy = samples.CopyOf("polymorphism");

        copy.Quadrat("verify").Expect(0, "share.both");
        Assert.Equal((2 * Math.Log(2)) - 1, Workspace.Results("polymorphism")["share.constant"], 0.003);
        Assert.Equal(324, Workspace.Results("polymorphism")["combinations"]);
    }

    [Fact]
    public void Without_fluctuations_the_alleles_are_kept_where_theory_says()
    {
        var cells = Query("SELECT outcome FROM polymorphism_outcomes WHERE name = 'constant'");

        // One copy among 400 is not infinitely rare, which can move a cell that lies on the boundary.
        Assert.InRange(cells.Count(cell => (string?)cell["outcome"] != "always"), 0, 4);
        Assert.InRange(cells.Count, 955, 975);
    }

    [Theory]
    [InlineData("n_m", "males")]
    [InlineData("n_f", "females")]
    public void A_fluctuating_sex_helps_alleles_that_enter_through_it_and_hinders_the_others(string term, string sex) =>
        Assert.All(Contributions(term), row => Assert.Equal($"{row["pathway"]}"[2..] == sex ? 1 : -1, Math.Sign(Median(row))));

    [Theory]
    [InlineData("w_jm", 'k')]
    [InlineData("w_kf", 'j')]
    public void Fluctuating_selection_against_one_allele_helps_the_other_and_barely_touches_itself(string term, char helped) =>
        Assert.All(Contributions(term), row =>
            Assert.True($"{row["pathway"]}"[0] == helped ? Median(row) > 0.1 : Math.Abs(Median(row)) < 0.02)
        );

    [Theory]
    [InlineData("n_m:n_f", -1)]
    [InlineData("w_jm:w_kf", 1)]
    public void Opposed_sizes_and_parallel_selection_help(string term, int helpfulCorrelation) =>
        Assert.All(Contributions(term), row =>
            Assert.Equal(
                helpfulCorrelation * Math.Sign((double)row["correlation"]!),
                Math.Abs(Median(row)) < 0.005 ? 0 : Math.Sign(Median(row))
            )
        );

    [Fact]
    public void The_seven_terms_leave_only_a_small_remainder() =>
        Assert.All(Query("SELECT invader FROM polymorphism_survey_terms WHERE term = 'remainder'"), row =>
            Assert.InRange((double)row["invader"]!, -0.01, 0.01)
        );

    [Theory]
    [InlineData("size_sd,70", "size_sd,-70", "levels.csv line 16, value: A standard deviation cannot be negative.")]
    [InlineData("size_correlation,-0.75\nsize_correlation,0\nsize_correlation,0.75\n", "", "needs at least one row")]
    public void A_faulty_level_stops_the_run(string right, string wrong, string message)
    {
        using var workspace = TestWorkspace.OnSample("polymorphism");
        workspace.Edit("data/raw/polymorphism/levels.csv", right, wrong);

        workspace.Try("check").Expect(3, message);
    }

    private static double Median(JsonNode row) => (double)row["median"]!;

    private List<JsonNode> Contributions(string term)
    {
        var rows = Query($"SELECT * FROM polymorphism_contributions WHERE term = '{term}'");
        Assert.Equal(12, rows.Count);
        return rows;
    }

    private List<JsonNode> Query(string sql) =>
        [.. Workspace.Quadrat("query", sql, "--json").Json["rows"]!.AsArray().OfType<JsonNode>()];
}
