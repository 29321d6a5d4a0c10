using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Tests.Projection;

public class ProjectionMistakeTests
{
    private const string Partners = "partners = { column = \"ant\", vacant = \"empty\", turnover = \"turnover\", ";

    private static readonly string[] Sound =
    [
        "growth = \"growth\"",
        "survival = 0.5",
        "fecundity = 1",
        "recruit_size = { mean = 1, sd = 1 }",
        "draws = 1",
        "mesh = 10",
    ];

    [Theory]
    [InlineData("survival = 1.2", "survival: 1.2 is too large")]
    [InlineData("survival = \"survivel\"", "Did you mean \"survival\"?")]
    [InlineData("survival = \"growth\"", "must be from 0 to 1")]
    [InlineData("growth = \"survival\"", "needs a continuous one")]
    [InlineData("fecundity = { intercept = 2, slope = 8 }", "an intercept and a slope make no line")]
    [InlineData("growth = { intercept = 1, slope = 1, sd = 1 }", "size_range: The data give no range")]
    [InlineData("fecundity = \"growth\"", "finite and not negative")]
    [InlineData("fecundity = { survival = 0.5 }", "Another vital rate is called \"survival\"")]
    [InlineData("size = \"sise\"", "Did you mean \"size\"?")]
    [InlineData("size_range = [5, 1]", "the smallest and the largest size")]
    [InlineData("year = \"season\"", "No fit has group effects of \"season\"")]
    [InlineData("covariates = { rain = 1 }", "No fit has a predictor \"rain\"")]
    [InlineData("stochastic = { years = 10, discard = 10 }", "discard: 10 is too large")]
    [InlineData("stochastic = { pool = [1999] }", "No fit has an effect for the year 1999")]
    [InlineData("seed_banks = [{ germination = 0.1, persistent = true }, { germination = 0.1 }]", "Only the last seed bank")]
    [InlineData(Partners + "names = [\"a\", \"c\"] }", "has no rows where ant is \"c\"")]
    [InlineData(Partners + "names = [\"a\"] }", "has the outcome \"b\"")]
    [InlineData(Partners + "names = [\"a\", \"none\"] }", "Two scenarios would be called \"none\"")]
    [InlineData(Partners + "names = [\"a\", \"b\"] }\nrules = [\"relase\"]", "Did you mean \"release\"?")]
    [InlineData(Partners + "names = [\"a\", \"b\"], mixes = { one = [\"a\"] } }", "A mix lists two or more")]
    public void A_mistake_is_named_with_its_line(string setting, string phrase)
    {
        var fits = new KnownFits { Levels = { ["ant"] = ["empty", "a", "b"], ["next"] = ["empty", "a", "b"] } }
            .With("growth", "gaussian", ["y ~ size"], ("intercept", -1), ("size", 0.9), ("sigma", 1))
            .With("survival", "bernoulli", ["y ~ size"], ("intercept", 0), ("size", 0))
            .With(
                "turnover",
                "categorical",
                ["next ~ 0 + ant"],
                from to in "ab"
                from at in new[] { "empty", "a", "b" }
                select ($"to_{to}.{at}", 0.0)
            );
        var settings = Sound.Prepend(setting).DistinctBy(line => line.Split(' ')[0]);

        var mistake = Assert.Throws<PipelineException>(() => fits.Project(string.Join('\n', settings)));

        Assert.StartsWith("pipelines/test.toml line ", mistake.Message);
        Assert.Contains(phrase, mistake.Message);
    }
}
