using System.Text.Json.Nodes;
using Quadrat.Samples.Coexistence;

namespace Quadrat.Cli.Tests.Studies;

public class CoexistenceTests(BuiltSamples samples)
{
    private const string Counts = "data/raw/coexistence/" + CoexistenceSample.FileName;
    private const string Pipeline = "pipelines/coexistence.toml";

    [Fact]
    public void The_planted_parameters_lie_in_their_intervals_and_the_planted_outcomes_lead()
    {
        var rows = Rows(
            samples["coexistence"],
            """
            SELECT * FROM coexistence_outcomes_parameters
            WHERE model = 'beverton_holt' AND parameter IN ('lambda', 'alpha_ii', 'alpha_ij')
            """
        );
        var results = samples["coexistence"].Results("coexistence");

        Assert.Equal(12, rows.Count);
        Assert.InRange(rows.Count(row => (double)row["lower"]! < Truth(row) && Truth(row) < (double)row["upper"]!), 10, 12);
        Assert.True(results["outcome.open.weighted.goodenia.trachymene.coexist"] > 0.5);
        Assert.True(results["outcome.woody.weighted.goodenia.trachymene.trachymene"] > 0.5);

        static double Truth(JsonNode row) =>
            CoexistenceSample.Truth((string?)row["species"] == "goodenia" ? 0 : 1, (string)row["environment"]!) is var truth
            && (string?)row["neighbour"] is { } neighbour
                ? truth.Alpha[neighbour == "goodenia" ? 0 : 1]
                : truth.Lambda;
    }

    [Fact]
    public void Vital_rates_and_weights_follow_their_definitions()
    {
        var results = samples["coexistence"].Results("coexistence");
        var eta = 0.4743974 * results["median.trachymene.ricker.open.lambda"] / (1 - (1 - 0.4743974) * 0.9693324);
        var weights = results["weight.goodenia.ricker.open"] / results["weight.goodenia.beverton_holt.open"];
        var scenarios = Rows(
            samples["coexistence"],
            """
            SELECT weight FROM coexistence_model_weights
            WHERE environment = 'open' AND second_model = 'ricker' ORDER BY first_model
            """
        );

        Assert.Equal(Math.Log(eta), results["median.trachymene.ricker.open.vital_rate"], 1e-6);
        Assert.Equal(1, (double)scenarios[1]["weight"]! / (double)scenarios[0]["weight"]! / weights, 1e-9);
    }

    [Fact]
    public void A_Ricker_resident_cycles_once_turnover_times_its_rate_passes_two()
    {
        using var workspace = samples.CopyOf("coexistence");
        workspace.Write(
            Pipeline,
            workspace.Read(Pipeline)
                + """
                [stage.overshoot]
                kind = "sql"
                results = true
                sql = '''SELECT 'overshoot' AS key, avg((1 - (1 - 0.9641188) * 0.9654804) * first_rate > 2) AS value
                  FROM "outcomes.draws" WHERE (environment, first_model, second_model) = ('open', 'ricker', 'beverton_holt')'''
                """
        );

        workspace.Run();

        var results = workspace.Results("coexistence");
        Assert.InRange(results["overshoot"], 0.01, 0.99);
        Assert.Equal(results["overshoot"], results["cycling.open.goodenia_ricker.trachymene_beverton_holt"], 1e-9);
        Assert.Equal(0, results["cycling.open.goodenia_beverton_holt.trachymene_beverton_holt"]);
    }

    [Fact]
    public void A_Hassell_model_and_a_third_environment_need_only_the_pipeline_file()
    {
        using var workspace = Quick(
            CoexistenceSample.Experiment(2, "open", "woody", "litter"),
            DocumentedExample("model.hassell")
        );
        workspace.Edit(Pipeline, "woody = {}", "woody = {}\nlitter = {}");

        workspace.Run();

        var results = workspace.Results("coexistence");
        Assert.Equal(3 * 3 * 3, results.Keys.Count(key => key.StartsWith("cycling.", StringComparison.Ordinal)));
        Assert.True(results["outcome.litter.goodenia_hassell.trachymene_hassell.goodenia"] > 0.8);
        Assert.Equal(results["looic.goodenia.beverton_holt"], results["looic.goodenia.hassell"], 8.0);
    }

    [Fact]
    public void With_a_third_species_every_pair_is_analysed()
    {
        using var workspace = Quick(CoexistenceSample.Experiment(3, "open", "woody"), DocumentedExample("species.waitzia"));

        workspace.Run();

        var results = workspace.Results("coexistence");
        Assert.Equal(3 * 2 * 4, results.Keys.Count(key => key.StartsWith("cycling.", StringComparison.Ordinal)));
        Assert.True(results["outcome.open.weighted.trachymene.waitzia.coexist"] > 0.5);
        Assert.True(Effect("trachymene") > Effect("waitzia"));
        Assert.Contains("## *Goodenia* and waitzia", workspace.Read("reports/coexistence/report.md"));
        Assert.Contains("\n## All the species together", workspace.Read("reports/coexistence/report.md"));
        Assert.True(results["community.open.beverton_holt.stable"] > 0.5);

        double Effect(string rival) => results[$"median.goodenia.beverton_holt.woody.alpha_ij.{rival}"];
    }

    [Fact]
    public void The_thesis_variant_is_a_profile()
    {
        using var workspace = Quick(CoexistenceSample.Experiment(2, "open", "woody"), "");

        workspace.Run("--profile", "thesis");

        var results = workspace.Results("coexistence");
        Assert.DoesNotContain("coef.goodenia-ricker.shape", results.Keys);
        Assert.Equal(1, results["median.trachymene.beverton_holt.open.lambda"] / CoexistenceSample.Truth(1, "open").Lambda, 0.3);
    }

    [Theory]
    [InlineData("-3")]
    [InlineData("2.5")]
    public void An_impossible_seed_count_is_named_by_line(string seeds)
    {
        using var workspace = TestWorkspace.OnSample("coexistence");
        workspace.Write(Counts, workspace.Read(Counts) + $"900,L,0,5,0,1,V,open,open,1,15,0,{seeds}\n");

        workspace.Try("run").Expect(3, "line 258", seeds);
    }

    [Theory]
    [InlineData(",T,", "No complete plot has trachymene as its focal species")]
    [InlineData(",V,open,woody,|,V,woody,woody,", "No complete plot of goodenia is in the environment woody")]
    public void A_missing_species_or_environment_is_named_before_any_fit(string removed, string message)
    {
        using var workspace = TestWorkspace.OnSample("coexistence");
        workspace.Write(
            Counts,
            string.Join('\n', workspace.Read(Counts).Split('\n').Where(line => !removed.Split('|').Any(line.Contains)))
        );

        Assert.DoesNotContain("ran     coexistence/fit-", workspace.Try("run").Expect(3, message).Output);
    }

    [Fact]
    public void The_published_counts_give_the_expected_values_from_converged_fits()
    {
        using var workspace = TestWorkspace.OnPublished("coexistence");

        workspace.Run();

        workspace.Quadrat("verify");
        var results = workspace.Results("coexistence");
        Assert.InRange(Diagnostics(".rhat").Max(), 0.99, 1.01);
        Assert.True(Diagnostics(".ess_bulk").Min() >= 400);
        Assert.True(Diagnostics(".divergent_share").Max() < 0.01);
        Assert.DoesNotContain("†", workspace.Read("reports/coexistence/report.md"));

        IEnumerable<double> Diagnostics(string suffix) =>
            results.Where(result => result.Key.EndsWith(suffix, StringComparison.Ordinal)).Select(result => result.Value);
    }

    private static List<JsonNode> Rows(TestWorkspace workspace, string sql) =>
        [.. workspace.Quadrat("query", "--json", sql).Json["rows"]!.AsArray().Select(row => row!)];

    /// <summary>The block of the study's page that defines a name, so that the page stays true.</summary>
    private static string DocumentedExample(string name) =>
        File.ReadAllText(Support.Repository.PathOf("docs/studies/coexistence.md"))
            .Split("```")
            .Single(block => block.Contains($"[define.{name}]"))["toml".Length..];

    private static TestWorkspace Quick(string counts, string addition)
    {
        var workspace = TestWorkspace.OnSample("coexistence");
        workspace.Write(Counts, counts);
        workspace.Write(Pipeline, workspace.Read(Pipeline) + addition);
        workspace.Edit(Pipeline, "draws = 4000", "draws = 200");
        workspace.Edit(Pipeline, "draws = 12000", "draws = 200");
        workspace.Edit(Pipeline, "warmup = 500", "warmup = 150\nmax_draws = 200");
        return workspace;
    }
}
