using System.Text.RegularExpressions;
using Quadrat.Samples.Microcosms;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Studies;

public partial class StochasticTests(BuiltSamples samples)
{
    private const string Census = "data/raw/stochastic/competition_census.csv";

    [Theory]
    [InlineData("stronger_wins.small.percent_0", 0.5, 0.03)]
    [InlineData("stronger_wins.small.percent_5", 0.6065, 0.03)]
    [InlineData("stronger_wins.small.percent_25", 0.9169, 0.017)]
    [InlineData("stronger_wins.small.percent_50", 0.9956, 0.005)]
    [InlineData("stronger_wins.large.percent_1", 0.6225, 0.12)]
    [InlineData("stronger_wins.large.percent_5", 0.991, 0.03)]
    [InlineData("mean_size.exponential.increasing1.naive", 185.91, 0.72)]
    [InlineData("mean_size.exponential.increasing2.naive", 337.34, 1.4)]
    [InlineData("mean_size.exponential.fluctuating1.naive", 90.12, 0.24)]
    [InlineData("mean_size.exponential.fluctuating2.naive", 89.64, 0.24)]
    public void Results_match_independent_simulations_in_C_and_R(string key, double expected, double tolerance) =>
        Assert.Equal(expected, samples["stochastic"].Results("stochastic")[key], tolerance);

    [Fact]
    public void Published_values_and_closed_forms_are_reached() => samples["stochastic"].Try("verify").Expect(0);

    [Fact]
    public void Noise_hides_the_inequality_in_small_communities_only()
    {
        var results = samples["stochastic"].Results("stochastic");
        Assert.Equal(0.25, results["effective_inequality.large.percent_25"], 0.03);
        Assert.InRange(results["effective_inequality.small.percent_25"], 0, 0.15);
    }

    [Fact]
    public void Every_jar_ends_when_and_how_it_was_planted() =>
        Assert.Equal(
            MicrocosmSample.Jars.Select(jar => $"{jar.Name},{jar.EndDay},{string.Join("", jar.Lost)}").Order(),
            Query(
                    samples["stochastic"],
                    """
                    SELECT jar, day, iif(outcome IN ('weaker_excluded', 'both_lost'), weaker, '')
                                     || iif(outcome IN ('stronger_excluded', 'both_lost'), stronger, '') AS lost
                    FROM stochastic_exclusions JOIN stochastic_jars USING (jar)
                    """
                )
                .Order()
        );

    [Fact]
    public void The_monoculture_fits_find_the_planted_model_and_its_death_rate()
    {
        var truth = Monoculture.All[0];
        var best = Query(
            samples["stochastic"],
            $"""
            SELECT model, identified AND lower < {truth.Death} AND {truth.Death} < upper FROM stochastic_consumption_estimates
            WHERE species = '{truth.Species}' AND delta_aic = 0 AND parameter = 'd'
            """
        );
        Assert.Equal(["handling_interference,1"], best);
    }

    [Fact]
    public void Persistence_allows_for_a_jar_that_was_given_up_and_a_species_that_was_missed()
    {
        using var workspace = TestWorkspace.OnSample("stochastic");
        (string Jar, int[] Weaker)[] jars = [("AC-S01", [0]), ("AC-S02", [3]), ("AC-S03", [0, 2, 0]), ("AC-S04", [3, 2, 1])];
        var rows = jars.SelectMany(jar =>
            jar.Weaker.Select((count, i) => $"{jar.Jar},{2 * i + 2},aurelia,{count},0.3\n{jar.Jar},{2 * i + 2},caudatum,9,0.3\n")
        );
        workspace.Write(Census, "jar,day,species,count,sample_ml\n" + string.Concat(rows));
        workspace.Quadrat("check").Expect(0, "line 6", "found again later");
        Assert.Equal(
            ["0,1", "2,0.75", "4,0.75", "6,0.375"],
            Query(workspace, "SELECT day, round(persisting, 9) FROM stochastic_persistence ORDER BY day")
        );
        workspace.Write(Census, workspace.Read(Census) + "AC-X99,2,aurelia,1,0.3\nAC-S01,2,philodina,1,0.3\n");
        workspace.Try("check").Expect(3, "line 18", "not in the list of jars", "line 19", "not seeded with this species");
    }

    [Fact]
    public void The_documented_epidemic_runs_alike_with_every_width_of_vector()
    {
        using var workspace = new TestWorkspace();
        var manual = File.ReadAllText(Repository.PathOf("docs/stages/simulation.md"));
        workspace.Write("pipelines/epidemic.toml", TomlBlock().Match(manual).Groups[1].Value);
        workspace.Run();
        var results = workspace.Results("epidemic");

        // Two cases start a major outbreak with the chance 1 − 1/R0² (Whittle 1955).
        Assert.Equal(1 - 1 / 9.0, results["major_outbreak.beta_0.6"], 0.03);
        Assert.Contains("Where the replicates ended", workspace.Read("reports/epidemic/report.html"));
        foreach (var instructions in new[] { "AVX512", "AVX2", "HWIntrinsic" })
        {
            var environment = new Dictionary<string, string> { [$"DOTNET_Enable{instructions}"] = "0" };
            using var narrow = new ChildProcess(
                workspace.Root,
                [.. ChildProcess.QuadratWords, "run", "epidemic", "--force"],
                environment
            );
            narrow.Finish().Expect(0);
            Assert.All(workspace.Results("epidemic"), result => Assert.Equal(results[result.Key], result.Value, 1e-9));
        }
    }

    [Fact]
    public void A_killed_simulation_resumes_from_its_finished_pieces()
    {
        using var workspace = new TestWorkspace();
        workspace.Write(
            "pipelines/long.toml",
            """
            format = 1
            [stage.queue]
            kind = "gillespie"
            states = { N = 0 }
            events.arrive = { rate = 1000, change = { N = 1 } }
            until = 300
            replicates = 2560
            replicates_per_piece = 64
            """
        );
        using (ChildProcess.Quadrat(workspace.Root, "run", "--jobs", "1"))
        {
            var store = workspace.PathOf("data/derived/store");
            ChildProcess.WaitUntil(() =>
                Directory.Exists(store) && Directory.GetFiles(store, "*", SearchOption.AllDirectories).Length > 20
            );
        }

        Assert.Matches(@"\b[1-3]?\d of 40 pieces", workspace.Quadrat("run").Output);
        Assert.Equal(300_000, workspace.Results("long")["queue.N"], 4 * Math.Sqrt(300_000.0 / 2560));
    }

    private static string[] Query(TestWorkspace workspace, string sql) =>
        workspace.Quadrat("query", sql).Output.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];

    [GeneratedRegex("```toml(.*?)```", RegexOptions.Singleline)]
    private static partial Regex TomlBlock();
}
