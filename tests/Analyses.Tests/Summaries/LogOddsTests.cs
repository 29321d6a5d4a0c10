using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Summaries;

public class LogOddsTests
{
    private const string Stage = """
        format = 1
        stage.odds = { kind = "log_odds", data = "jars", factor = "size", reference = "large", successes = "won", trials = "of" }
        """;

    [Fact]
    public void A_contrast_matches_R_and_one_without_variation_is_undefined()
    {
        var jars = new TableBuilder("size", "won", "of")
            .Add("large", 4, 6)
            .Add("large", 6, 6)
            .Add("small", 5, 12)
            .Add("vat", 3, 3);
        using var bench = new StageBench(new LogOddsKind()).Given("jars", jars.Build()).Run(Stage);

        // confint(glm(cbind(won, of - won) ~ size, binomial)), which interpolates its profile.
        Assert.Equal(Math.Log(1.0 / 7), bench.Results["odds.small_vs_large"], 1e-5);
        Assert.Equal(-4.103, bench.Results["odds.small_vs_large.lower"], 2e-3);
        Assert.Equal(-0.168, bench.Results["odds.small_vs_large.upper"], 2e-3);
        Assert.Equal(double.NaN, bench.Results["odds.vat_vs_large"]);
        Assert.Contains("\"vat\" ended alike", Assert.Single(bench.Findings).Message);
    }

    [Fact]
    public void More_successes_than_trials_are_refused()
    {
        var jars = new TableBuilder("size", "won", "of").Add("large", 7, 6);
        using var bench = new StageBench(new LogOddsKind()).Given("jars", jars.Build());
        Assert.Contains("size large", Assert.Throws<BadDataException>(() => bench.Run(Stage)).Message);
    }
}
