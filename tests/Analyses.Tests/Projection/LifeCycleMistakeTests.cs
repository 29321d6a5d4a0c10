using Quadrat.Analyses.Projection;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;
using static Quadrat.Analyses.Tests.Projection.Written;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Mistakes in a life cycle that is written out, each made by one edit of a sound one.</summary>
public class LifeCycleMistakeTests
{
    private static readonly string Sound =
        """
            states.plant = { size_range = [0, 10], mesh = 10 }
            states.seed = {}
            rates.s = 0.6
            rates.seeds = "exp(0.1 * size)"
            rates.germination = "fit-germination"
            """
        + Transitions(
            Survive("plant", "plant", "s", Size("normal(1 + 0.8 * size, 1)")),
            Produce("plant", "seed", "seeds"),
            Survive("seed", "plant", "germination", Size("normal(2, 1)"))
        );

    [Theory]
    [InlineData("0.1 * size", "0.1 * sise", 8, "\"sise\" is not known. Did you mean \"size\"?")]
    [InlineData("0.1 * size", "0.1 * n_plants", 8, "Did you mean \"n_plant\"?")]
    [InlineData("0.1 * size", "total(plants, 1)", 8, "\"plants\" is not a state")]
    [InlineData("0.1 * size", "0.1 * age", 8, "serves the state \"plant\", which has none")]
    [InlineData("s = 0.6\nrates.seeds = \"", "s = \"seeds\"\nrates.seeds = \"s * ", 8, "in a circle: s → seeds → s")]
    [InlineData("s = 0.6", "s = 1.2", 11, "Survival is 1.2, which is above 1")]
    [InlineData("s = 0.6", "s = \"0.2 * size\"", 11, "adds up to 1.1 at size 5.5")]
    [InlineData("states.seed = {}", "states.seed = {}\nstates.tuber = {}", 7, "Nothing enters the state \"tuber\"")]
    [InlineData("to = \"seed\"", "to = \"seeds\"", 12, "Did you mean \"seed\"?")]
    [InlineData("\"fit-germination\"", "\"fit-germinaton\"", 9, "Did you mean \"fit-germination\"?")]
    [InlineData("\"fit-germination\"", "\"2 * fit-germination\"", 9, "cannot stand inside an expression")]
    [InlineData("normal(2, 1)", "normal(size, 1)", 13, "serves the state \"seed\", which has none")]
    [InlineData("normal(2, 1)", "normal(2)", 13, "Write normal(mean, sd)")]
    [InlineData("normal(2, 1)", "normal(mean = 2, sd = 1)", 13, "without their names")]
    [InlineData("exp(0.1 * size)", "normal(size, 1)", 8, "only in a transition's size")]
    [InlineData("rates.s = 0.6", "rates.s = 0.6\nrates.growth.slope = 1", 8, "write growth_slope")]
    [InlineData("normal(2, 1)", "same", 13, "has no size to keep")]
    [InlineData(", size = \"normal(2, 1)\", ends = \"keep\"", "", 13, "give the size on arrival")]
    [InlineData("produce = \"seeds\"", "produce = \"seeds\", survive = 1", 12, "Give either survive")]
    [InlineData("rates.s = 0.6", "rates.s = 0.6\nscenarios.cut.rates.z = 1", 8, "There is no rate \"z\"")]
    public void A_mistake_that_needs_no_data_is_named_by_line_while_planning(
        string sound,
        string mistaken,
        int line,
        string phrase
    )
    {
        using var bench = new StageBench(new KnownFits(), new ProjectionKind());
        var toml =
            "[stage.fit-germination]\nkind = \"fit\"\n[stage.projection]\nkind = \"projection\"\n"
            + Sound.Replace(sound, mistaken);

        var mistake = Assert.Throws<PipelineException>(() => bench.Plan(toml));

        Assert.Contains(mistake.Message.Split('\n'), said =>
            said.StartsWith($"pipelines/test.toml line {line},", StringComparison.Ordinal) && said.Contains(phrase)
        );
    }

    [Theory]
    [InlineData("exp(0.1 * size)", "size - 3", "This is -2.5 for \"plant\" at size 0.5")]
    [InlineData("0.8 * size, 1)", "0.8 * size, 3 - size)", "at size 3.5, the size on arrival has no distribution")]
    [InlineData("normal(2, 1)\", ends = \"keep", "uniform(11, 12)\", ends = \"truncate", "nothing of it falls inside")]
    [InlineData("normal(2, 1)", "abs(normal(2, 1))", "cannot be undone")]
    [InlineData("normal(2, 1)", "germination", "a size needs a continuous one")]
    public void A_mistake_that_shows_on_the_mesh_is_named_with_its_class(string sound, string mistaken, string phrase)
    {
        var mistake = Assert.Throws<PipelineException>(() => Fits().Project(Sound.Replace(sound, mistaken)));

        Assert.StartsWith("pipelines/test.toml line ", mistake.Message);
        Assert.Contains(phrase, mistake.Message);
    }

    [Fact]
    public void A_name_that_the_environment_lacks_is_found_before_any_fit()
    {
        using var bench = new StageBench(Fits(), new ProjectionKind()).Given(
            "weather",
            new TableBuilder("rain").Add(1.0).Build()
        );

        bench.TryRun(
            "[stage.fit-germination]\nkind = \"fit\"\n[stage.projection]\nkind = \"projection\"\nenvironment = \"weather\"\n"
                + Sound.Replace("0.1 * size", "rian")
        );

        Assert.Contains(bench.Outcomes, outcome => outcome.Failure?.Message.Contains("Did you mean \"rain\"?") == true);
        Assert.DoesNotContain("fit-germination", bench.Ran);
    }

    [Theory]
    [InlineData(
        "survive = \"germination\"",
        "survive = \"3 * germination\"",
        Severity.Unreliable,
        "out of \"seed\" adds up to 1.5"
    )]
    [InlineData(
        "survive = \"s\"",
        "survive = \"germination * size / 4\"",
        Severity.Unreliable,
        "\"plant\" at size 9.5 adds up to 1.1875"
    )]
    [InlineData("produce = \"seeds\"", "produce = 2", Severity.Warning, "No transition uses the rate \"seeds\"")]
    public void A_doubtful_life_cycle_is_marked(string sound, string mistaken, Severity severity, string phrase)
    {
        using var bench = Fits().Project("draws = 1\n" + Sound.Replace(sound, mistaken));

        Assert.Contains(bench.Findings, finding => finding.Severity == severity && finding.Message.Contains(phrase));
    }

    private static KnownFits Fits() => new KnownFits().With("fit-germination", "bernoulli", ["y ~ 1"], ("intercept", 0));
}
