using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Support;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Running;

namespace Quadrat.Workflow.Tests.Running;

/// <summary>All that can change an output is in its key.</summary>
public class CacheKeyTests
{
    [Fact]
    public void No_two_values_of_a_setting_look_alike()
    {
        string[] values =
        [
            .. "2 2.0 '2' '2.0' [2] [2.0] [[2]] true 'true' 0 0.0 -0.0 1e15 1000000000000000 1e18 1000000000000000000".Split(' '),
            "{ a = 1, b = 2 }",
            "{ b = 2, a = 1 }",
            "{ 'a = 1, b' = 2 }",
            "['a', 'b']",
            """['a", "b']""",
        ];
        Assert.Distinct(values.Select(value => $"{TomlFile.Parse($"x = {value}", "test.toml")}"));
    }

    [Fact]
    public void A_piece_reruns_when_settings_that_its_stage_borrowed_change()
    {
        const string Toml = "[stage.a]\nkind = \"total\"\ndata = \"one\"\ntimes = 2\n[stage.b]\nkind = \"borrow\"";
        using var bench = ToyKinds.Bench(ToyKinds.Kind("borrow", stage =>
            {
                var times = new TableBuilder("x").Add(stage.SettingsOf("a")!.Number("times")).Build();
                var piece = stage.Piece("only", _ => _ => new StageOutput().Add(StageOutput.Main, times));
                return run => new StageOutput().Add(StageOutput.Main, run.Read(piece));
            }));
        bench.Given("one", new TableBuilder("x").Add(1).Build()).Run(Toml);
        Assert.Equal([3], bench.Run(Toml.Replace("times = 2", "times = 3"))["b"].Numbers("x"));
    }

    [Fact]
    public void A_file_that_is_edited_after_planning_read_it_is_refused()
    {
        using var folder = new TemporaryFolder();
        var steps = folder.Workspace.PipelineFolder("p");
        var files = new FileChecksums();
        folder.Write("pipelines/p/step.sql", "SELECT 1");
        files.NoteAllUnder(steps);
        folder.Write("pipelines/p/step.sql", "SELECT 2");
        var step = folder.Workspace.FileAt(steps, folder.PathOf("pipelines/p/step.sql"));
        Assert.Contains("changed during the run", Assert.Throws<QuadratException>(() => files.EnsureUnchanged([step])).Message);
    }

    [Fact]
    public void A_decimal_placeholder_keeps_its_point_in_SQL_but_not_in_names()
    {
        const string Toml = """
            define.x = 2.0
            [stage.a]
            sql = "SELECT 'k.{x}', n_{x}, 1 / {x}"
            key = "k.{x}"
            rules = [{ where = "1 / {x}", set = { n = "n / {x}" } }]
            """;
        Assert.Equal(
            """{ sql = "SELECT 'k.2', n_2, 1 / 2.0", key = "k.2", rules = [{ where = "1 / 2.0", set = { n = "n / 2.0" } }] }""",
            $"{new PipelineFile("p", TomlFile.Parse(Toml, "p.toml")).Stages["a"]}"
        );
    }
}
