using Quadrat.Core.Problems;
using Quadrat.Support;
using Quadrat.Workflow.Pipelines;

namespace Quadrat.Workflow.Tests.Pipelines;

public class PipelineFileTests
{
    private const string Source = "[stage.counts]\nkind = \"read\"\n";

    [Theory]
    [InlineData("[stage.a]\nkind = \"totl\"", "line 4, stage.a.kind: \"totl\" is not known. Did you mean \"total\"?")]
    [InlineData(
        "[stage.a]\nkind = \"total\"\ndata = \"count\"",
        "line 5, stage.a.data: There is no stage \"count\". Did you mean \"counts\"?"
    )]
    [InlineData(
        "[stage.a]\nkind = \"total\"\ndata = \"counts\"\ntims = 2",
        "line 6, stage.a.tims: This key is not known. Did you mean \"times\"?"
    )]
    [InlineData("[stage.a]\nkind = \"total\"\ndata = \"counts\"\ntimes = \"2\"", "line 6, stage.a.times: \"2\" must be a number")]
    [InlineData("[stage.a]\nkind = \"total\"\ndata = \"counts\"\ntimes = -2", "line 6, stage.a.times: -2 is too small")]
    [InlineData("[stage.a]\nkind = \"total\"", "line 3, stage.a.data: This key is required")]
    [InlineData("[stage.a]\nkind = \"total\"\ndata = \"a\"", "in a circle: a → a")]
    [InlineData("[stage.\"../a\"]\nkind = \"read\"", "may hold only letters")]
    [InlineData("[stage.Counts]\nkind = \"read\"", "the same table name as stage \"counts\"")]
    [InlineData("[stage.report]\nkind = \"read\"", "has a report stage already")]
    [InlineData("[stages.a]\nkind = \"read\"", "line 3, stages: This key is not known. Did you mean \"stage\"?")]
    [InlineData("[defaults.totl]\ntimes = 2", "line 3, defaults.totl: There is no such kind of stage. Did you mean \"total\"?")]
    [InlineData("[stage.a]\nkind = read", "line 4, column")]
    [InlineData("[stage.counts]\nkind = \"read\"", "line 3, column")]
    [InlineData("[[expect]]\nkey = \"a\"\nsource = \"b\"", "line 3, expect[1].value: This key is required")]
    public void A_mistake_is_named_by_file_line_and_key(string toml, string message)
    {
        using var bench = ToyKinds.Bench();
        var mistake = Assert.Throws<PipelineException>(() => bench.Plan(Source + toml));
        Assert.StartsWith("pipelines/test.toml", mistake.Message);
        Assert.Contains(message, mistake.Message);
    }

    [Fact]
    public void On_Windows_a_pipeline_named_as_a_device_is_refused_before_its_file_is_touched()
    {
        // No such file exists, so any attempt to read it would fail in the system's own words.
        using var folder = new TemporaryFolder();
        var workspace = new Workspace(folder.Root) { IsOnWindows = true };
        var mistake = Assert.Throws<PipelineException>(() => PipelineFile.Read(workspace, "aux"));
        Assert.StartsWith("pipelines/aux.toml: Windows cannot have a file or folder called \"aux\".", mistake.Message);
    }

    [Fact]
    public void Every_mistake_is_listed_in_one_pass()
    {
        using var bench = ToyKinds.Bench();
        var mistake = Assert.Throws<PipelineException>(() =>
            bench.Plan("sead = 1\n[stage.a]\nkind = \"total\"\ndata = \"b\"\ntimes = true")
        );
        Assert.Equal(3, mistake.Message.Split('\n').Length);
    }

    [Fact]
    public void A_newer_format_is_refused() =>
        Assert.Contains("Update Quadrat", Assert.Throws<PipelineException>(() => Parse("format = 2\n" + Source)).Message);

    [Fact]
    public void A_pipeline_cannot_read_a_file_outside_its_folder()
    {
        using var bench = ToyKinds.Bench(ToyKinds.Kind("peek", stage =>
            {
                stage.PipelineFile(stage.Settings.Text("file"), stage.Settings, "file");
                return _ => new();
            }));
        var mistake = Assert.Throws<PipelineException>(() => bench.Plan("[stage.a]\nkind = \"peek\"\nfile = \"../test.toml\""));
        Assert.Contains("is not inside pipelines/test/", mistake.Message);
    }

    [Theory]
    [InlineData("default", "{ a = 1, b = { x = 1, y = 3 }, kind = \"k\" }")]
    [InlineData("paper", "{ a = 1, b = { x = 9, y = 3 }, kind = \"k\" }")]
    public void A_stage_overrides_its_kinds_defaults_and_a_profile_overrides_both(string profile, string expected)
    {
        const string Toml = "[defaults.k]\na = 1\nb = { x = 1, y = 2 }\n[stage.s]\nkind = \"k\"\nb.y = 3\nprofile.paper.b.x = 9";
        Assert.Equal(expected, $"{Parse(Toml, profile).Stages["s"]}");
    }

    [Fact]
    public void Placeholders_repeat_stages_list_items_and_keys()
    {
        var stages = Parse(
            """
            [define]
            draws = 100
            species = { oak = { code = "Q", g = 0.5 }, ash = { code = "F", g = 0.25 } }
            model.flat.formula = "y ~ {species.code}"
            [stage."fit-{species}-{model}"]
            g = "{species.g}"
            formula = "{model.formula} {unrelated}"
            [stage.all]
            fits = ["fit-{species}-{model}"]
            rates = { "{species}" = "{species.g}" }
            draws = "{draws}"
            """
        ).Stages;
        Assert.Equal(["fit-oak-flat", "fit-ash-flat", "all"], stages.Keys);
        Assert.Equal("{ g = 0.25, formula = \"y ~ F {unrelated}\" }", $"{stages["fit-ash-flat"]}");
        Assert.Equal(
            "{ fits = [\"fit-oak-flat\", \"fit-ash-flat\"], rates = { oak = 0.5, ash = 0.25 }, draws = 100 }",
            $"{stages["all"]}"
        );
    }

    [Fact]
    public void A_join_ranges_over_every_row_even_where_one_is_bound()
    {
        var file = Parse("[define.s]\na.n = 1\nb.n = 2\n[stage.\"fit-{s}\"]\nformula = [\"{s} ~ {each s + : n_{s} * {s.n}}\"]");
        Assert.Equal("{ formula = [\"b ~ n_a * 1 + n_b * 2\"] }", $"{file.Stages["fit-b"]}");
    }

    [Theory]
    [InlineData("a = \"{a}\"", "x = \"{a}\"", "defined in terms of itself")]
    [InlineData("a.one.code = 1", "x = [\"{a.cod}\"]", "Did you mean \"code\"?")]
    [InlineData("a.one.code = 1", "x = \"fit-{a}\"", "stands for several values")]
    public void A_wrong_placeholder_is_named(string define, string setting, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<PipelineException>(Parse($"[define]\n{define}\n[stage.s]\n{setting}").Mistakes.ThrowIfAny).Message
        );

    [Fact]
    public void Garbled_files_are_refused_or_read_but_never_crash()
    {
        const string Valid =
            "seed = 1\n[define.a.b]\nc = [1, 2.5]\n[stage.\"s-{a}\"]\nkind = \"total\"\ndata = \"{a}\"\nx = { y = '{a.c}' }\n[[expect]]\nkey = \"k\"\n";
        const string Noise = "[]{}\"'.=,#\n\\ a1";
        using var bench = ToyKinds.Bench();
        var random = new Random(1);
        for (var trial = 0; trial < 1000; trial++)
        {
            var text = Enumerable
                .Range(0, random.Next(1, 4))
                .Aggregate(Valid, (garbled, _) =>
                    random.Next(garbled.Length) is var at
                        ? garbled.Remove(at, random.Next(2)).Insert(at, $"{Noise[random.Next(Noise.Length)]}")
                        : garbled
                );
            Assert.IsType<PipelineException>(Record.Exception(() => bench.Plan(text)));
        }
    }

    private static PipelineFile Parse(string toml, string profile = "default") =>
        new("test", TomlFile.Parse(toml, "test.toml"), profile);
}
