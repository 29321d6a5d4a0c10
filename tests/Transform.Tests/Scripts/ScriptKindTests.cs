using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;
using Quadrat.Transform.Scripts;

namespace Quadrat.Transform.Tests.Scripts;

public class ScriptKindTests
{
    private const string EchoInR = """
        stopifnot(isTRUE(parameters$on), identical(parameters$names, c("a", "b")))
        give_table("same", inputs$plants)
        give_table("lone", inputs$lone)
        give_table("none", inputs$none)
        give_result("scaled", parameters$factor * 3, 0.5)
        give_result("random", runif(1))
        warning("Mind the gap")
        """;

    private const string EchoInPython = """
        import random, warnings
        assert parameters["on"] is True and parameters["names"] == ["a", "b"]
        give_table("same", inputs["plants"])
        give_table("lone", [{"height": height} for height in inputs["lone"]["height"]])
        give_table("none", inputs["none"])
        give_result("scaled", parameters["factor"] * 3, 0.5)
        give_result("random", random.random())
        warnings.warn("Mind the gap")
        """;

    private static readonly Table Plants = new TableBuilder("tag", "leaf count", "height")
        .Add("007", 1, 0.1 + 0.2)
        .Add("NA", null, double.NegativeInfinity)
        .Add("a \"b\", c\\\né λ", 3_000_000_000, null)
        .Add(null, -4, 1e-300)
        .Build();

    [Theory]
    [InlineData("echo.R", EchoInR)]
    [InlineData("echo.py", EchoInPython)]
    public void Tables_come_back_as_they_went_and_the_seed_decides_what_is_random(string name, string script)
    {
        using var bench = Bench(name, script).Given("lone", Plants.Select("height")).Given("none", Plants.Take([]));
        var toml =
            Toml(name)
            + """
                inputs = ["plants", "lone", "none"]
                parameters = { factor = 1.5, on = true, names = ["a", "b"] }
                tables = ["same", "lone", "none"]
                results = ["scaled", "random"]
                """;

        bench.Run(toml);

        Assert.Equal(CsvText.Format(Plants), CsvText.Format(bench["mine.same"]));
        Assert.Equal(Plants.Numbers("height"), bench["mine.lone"].Numbers("height"));
        Assert.Equal("tag,leaf count,height\n", CsvText.Format(bench["mine.none"]));
        Assert.Equal(4.5, bench.Results["scaled"]);
        Assert.Equal("Mind the gap", Assert.Single(bench.Findings).Message);

        var random = bench.Results["random"];
        Assert.Empty(bench.Run(toml).Ran);
        Assert.Equal(["mine"], bench.PipelineFile(name, script + "\n# edited").Run(toml).Ran);
        Assert.Equal(random, bench.Results["random"]);
        Assert.NotEqual(random, bench.Run($"seed = 2\n{toml}").Results["random"]);
    }

    [Theory]
    [InlineData("bad.R", "x <- 1\nlog(\"a\")", "bad.R line 2: Error in log(\"a\"): non-numeric")]
    [InlineData("bad.R", "x <- (", "unexpected end of input")]
    [InlineData("bad.R", "give_table(\"other\", cars)", "Add \"other\" to the stage's tables")]
    [InlineData("bad.py", "x = 1\n1 / 0", "File \"bad.py\", line 2")]
    [InlineData("bad.py", "pass", "ended without giving the figure \"plot\"")]
    [InlineData("bad.py", "open('a', 'w').write('<svg onload=\"x()\"/>')\ngive_figure('plot', 'a')", "is not a PNG image")]
    public void A_failure_says_what_went_wrong_in_the_script(string name, string script, string expected)
    {
        using var bench = Bench(name, script);

        var failure = Assert.Throws<QuadratException>(() => bench.Run(Toml(name) + "figures = { plot = \"A plot\" }"));

        Assert.Contains(expected, failure.Message);
    }

    [Fact]
    public void Without_permission_nothing_runs_and_no_setting_gives_it()
    {
        using var bench = new StageBench(new ScriptKind());
        bench.PipelineFile("mark.py", $"open(r'{bench.PathOf("ran")}', 'w')");

        Assert.Contains("--allow-scripts", Assert.Throws<PipelineException>(() => bench.Run(Toml("mark.py"))).Message);
        Assert.Contains("not known", Assert.Throws<PipelineException>(() => bench.Run(Toml("mark.py") + "allow = true")).Message);
        Assert.False(File.Exists(bench.PathOf("ran")));
    }

    private static string Toml(string name) => $"[stage.mine]\nkind = \"script\"\nfile = \"{name}\"\n";

    private static StageBench Bench(string name, string script)
    {
        Interpreters.Require(name);
        return new StageBench(new ScriptKind { IsAllowed = true }).Given("plants", Plants).PipelineFile(name, script);
    }
}
