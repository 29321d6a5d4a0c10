using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Ordinary habits that would give a confident wrong λ, on fits whose sizes run from 0 to 10.</summary>
public class ScaleCheckTests
{
    private const string Settings = """
        draws = 1
        growth = "growth"
        survival = "survival"
        fecundity = 0.3
        recruit_size = "recruits"

        """;

    [Fact]
    public void Fits_that_agree_raise_no_warning()
    {
        using var bench = Fits().Project(Settings);

        Assert.Empty(bench.Findings);
    }

    [Theory]
    [InlineData(1, -0.2)]
    [InlineData(0, 0.2)]
    [InlineData(0.43, 0.35)]
    [InlineData(5.6, 0.8)]
    public void A_gain_or_another_scale_in_place_of_the_next_size_is_unreliable(double intercept, double slope)
    {
        var fits = Fits().With("growth", "gaussian", ["y ~ size"], ("intercept", intercept), ("size", slope), ("sigma", 0.5));

        using var bench = fits.Project(Settings);

        AssertFinding(bench, Severity.Unreliable, "looks like a gain, or a size on another scale");
    }

    [Theory]
    [InlineData(7, Severity.Warning, "recruits have a size of 7")]
    [InlineData(-9, Severity.Unreliable, "fall outside its sizes")]
    public void Recruits_on_another_scale_are_named(double size, Severity severity, string phrase)
    {
        using var bench = Fits().With("recruits", "gaussian", ["y ~ 1"], ("intercept", size), ("sigma", 0.5)).Project(Settings);

        AssertFinding(bench, severity, phrase);
    }

    [Fact]
    public void A_range_that_does_not_cover_the_data_is_named()
    {
        using var bench = Fits().Project(Settings + "size_range = [0, 7]");

        AssertFinding(bench, Severity.Warning, "the mesh covers only 0 to 7");
    }

    [Theory]
    [InlineData(0, Severity.Unreliable)]
    [InlineData(12, Severity.Warning)]
    [InlineData(1000, Severity.Note)]
    public void A_held_predictor_is_marked_by_how_closely_it_follows_size(double noise, Severity severity)
    {
        var plants = new TableBuilder("size", "rain", "y");
        foreach (var row in Enumerable.Range(0, 100))
        {
            plants.Add(row / 10.0, row / 10.0 + noise * (row * 37 % 11) / 11, 1);
        }

        var fits = Fits().With("survival", "bernoulli", ["y ~ rain"], ("intercept", 0), ("rain", 0.1));
        fits.Data["survival"] = "plants";
        using var bench = fits.Project(Settings, ("plants", plants.Build()));

        AssertFinding(bench, severity, "rain is held at 2");
    }

    [Theory]
    [InlineData("yr", "1")]
    [InlineData("visit", "2004")]
    public void A_group_that_looks_like_the_year_is_named(string group, string level)
    {
        var fits = Fits()
            .With("survival", "bernoulli", [$"y ~ (1 | {group})"], ("intercept", 0), ($"{group}[{level},intercept]", 1));

        using var bench = fits.Project(Settings);

        AssertFinding(bench, Severity.Warning, $"Write year = \"{group}\"");
    }

    [Fact]
    public void A_recruit_follows_its_mother_unless_a_seed_bank_lies_between_them()
    {
        var fits = Fits().With("recruits", "gaussian", ["y ~ size"], ("intercept", 0.5), ("size", 0.3), ("sigma", 0.5));

        using var direct = fits.Project(Settings);
        using var banked = fits.Project(Settings + "seed_banks = [{ germination = 0.5 }]");

        Assert.Contains("recruit_size", direct["projection.rates"].Texts("rate"));
        Assert.Empty(direct.Findings);
        AssertFinding(banked, Severity.Warning, "A parent's size is not carried");
    }

    private static KnownFits Fits() =>
        new KnownFits()
            .With("growth", "gaussian", ["y ~ size"], ("intercept", 1), ("size", 0.8), ("sigma", 0.5))
            .With("survival", "bernoulli", ["y ~ size"], ("intercept", 0), ("size", 0.2))
            .With("recruits", "gaussian", ["y ~ 1"], ("intercept", 1.5), ("sigma", 0.5));

    private static void AssertFinding(StageBench bench, Severity severity, string phrase) =>
        Assert.Contains(bench.Findings, finding => finding.Severity == severity && finding.Message.Contains(phrase));
}
