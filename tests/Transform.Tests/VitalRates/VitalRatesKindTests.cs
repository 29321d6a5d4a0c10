using Quadrat.Core.Problems;
using Quadrat.Support;

namespace Quadrat.Transform.Tests.VitalRates;

public class VitalRatesKindTests
{
    private const double None = double.NaN;

    private const string Toml = """
        [stage.lives]
        kind = "vital_rates"
        data = "census"
        individual = ["plot", "tag"]
        site = "plot"
        time = "year"

        """;

    private const string WithFruits = Toml + "size = \"height\"\noffspring = \"fruits\"\n";

    [Fact]
    public void Each_history_gets_the_fate_that_the_rules_state()
    {
        using var bench = TransformBench.Over(
            "plot tag year height alive fruits",
            [1, "steady", 2001, 1, 1, 2],
            [1, "steady", 2002, 2, 1, 4],
            [1, "steady", 2003, 3, 1, 0],
            [1, "missed", 2001, 2, 1, 6],
            [1, "missed", 2003, 8, 1, 0],
            [1, "dead", 2001, 5, 1, 0],
            [1, "dead", 2002, 0, 0, null],
            [1, "gone", 2001, 5, null, 0],
            [1, "gone", 2002, null, null, null],
            [1, "new", 2002, 0.5, 1, 2],
            [1, "new", 2003, 1, 1, 0]
        );

        bench.Run(Toml + "size = \"height\"\nscale = \"log\"\nalive = \"alive\"\noffspring = \"fruits\"");

        Assert.Equal([1, 1, None], Of(bench, "steady", "survived"));
        Assert.Equal([Math.Log(2), Math.Log(3), None], Of(bench, "steady", "size_next"));
        Assert.Equal([1, 1, None], Of(bench, "missed", "survived"));
        Assert.Equal(Math.Log(4), Of(bench, "missed", "size")[1], 1e-12);
        Assert.Equal([None, None, None], Of(bench, "missed", "size_next"));
        Assert.Equal([0], Of(bench, "dead", "survived"));
        Assert.Equal([0], Of(bench, "gone", "survived"));
        Assert.Equal([Math.Log(0.5), None], Of(bench, "new", "recruit_size"));
        Assert.Equal([1, 0], bench["lives.recruitment"].Numbers("recruits"));

        // The missed plant is given the mean of the other two in 2002.
        Assert.Equal([8, 9], bench["lives.recruitment"].Numbers("offspring"));
        Assert.Equal("missed, last seen", string.Join(", ", bench["lives.gaps"].Texts("gap")));
        Assert.Equal(5.0 / 7, bench.Results["lives.survival"], 1e-12);
    }

    [Fact]
    public void A_plot_or_a_year_that_was_not_visited_gives_no_fates_and_no_recruits()
    {
        using var bench = TransformBench.Over(
            "plot tag year",
            [1, "a", 2001],
            [1, "a", 2002],
            [1, "a", 2003],
            [1, "a", 2005],
            [2, "back", 2001],
            [2, "lost", 2001],
            [2, "back", 2003],
            [2, "new", 2003]
        );

        bench.Run(Toml);

        Assert.Equal([1, 1, None, None], Of(bench, "a", "survived"));
        Assert.Equal([None, None], Of(bench, "back", "survived"));
        Assert.Equal([None], Of(bench, "lost", "survived"));
        Assert.Equal([None], Of(bench, "new", "recruit"));
    }

    [Fact]
    public void Dormancy_is_a_stage_and_the_last_interval_cannot_tell_it_from_death()
    {
        using var bench = TransformBench.Over(
            "plot tag year class",
            [1, "a", 1, "small"],
            [1, "a", 3, "large"],
            [1, "a", 4, "large"],
            [1, "b", 1, "small"],
            [1, "b", 2, "large"],
            [1, "c", 3, "small"]
        );

        bench.Run(Toml + "stage = \"class\"\nmissed = \"dormant\"");

        var lives = bench["lives"];
        Assert.Equal("small dormant large large small large small", string.Join(' ', lives.Texts("stage")));
        Assert.Equal("dormant large ? ? large dead ?", string.Join(' ', lives.Texts("fate").Select(fate => fate ?? "?")));
    }

    [Fact]
    public void Rows_that_span_two_censuses_give_the_same_lives()
    {
        using var bench = TransformBench.Over(
            "plot tag year height lived later",
            [1, "a", 2001, 4, 1, 5],
            [1, "a", 2002, 5, 1, 7],
            [1, "b", 2001, 3, 0, null],
            [1, "c", 2002, 1, 0, null]
        );

        bench.Run(Toml + "size = \"height\"\nsurvived = \"lived\"\nnext_size = \"later\"");

        Assert.Equal([5, 7, None], Of(bench, "a", "size_next"));
        Assert.Equal([0], Of(bench, "b", "survived"));
        Assert.Equal([1], Of(bench, "c", "recruit"));
        Assert.Equal([1, None, None], bench["lives.censuses"].Numbers("recruits"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Survivors_and_recruits_add_up_to_the_next_census_whatever_is_missed(int seed)
    {
        var random = new Random(seed);
        var rows =
            from tag in Enumerable.Range(0, 200)
            from year in Enumerable.Range(random.Next(-2, 8), random.Next(1, 6))
            where year is >= 0 and < 8 && random.NextDouble() < 0.7
            select new object?[] { 1, tag, year };
        using var bench = TransformBench.Over("plot tag year", [.. rows.OrderBy(_ => random.Next())]);

        var censuses = bench.Run(Toml)["lives.censuses"];

        var carried = censuses.Numbers("survived").Zip(censuses.Numbers("recruits"), (survived, recruits) => survived + recruits);
        Assert.Equal(censuses.Numbers("alive").Skip(1), carried.SkipLast(1));
        Assert.Contains(bench.Findings, finding => finding is { Rule: "often missed", Severity: Severity.Unreliable });
    }

    [Theory]
    [InlineData("few_censuses", "SELECT * FROM census WHERE year < 3")]
    [InlineData("few_censuses", "SELECT * FROM census WHERE tag / 30 NOT IN (5, 6)")]
    [InlineData("not_yearly", "SELECT plot, tag, 5 * year AS year, height, fruits FROM census")]
    [InlineData("repeated_rows", "SELECT * FROM census UNION ALL SELECT * FROM census WHERE tag % 10 = 0")]
    [InlineData("unnamed_rows", "SELECT plot, CASE WHEN tag % 9 THEN tag END AS tag, year, height, fruits FROM census")]
    [InlineData("odd_survival", "SELECT * FROM census WHERE year < 5 OR tag % 3 = 0")]
    [InlineData("odd_recruitment", "SELECT * FROM census WHERE year > 2 OR tag % 3 = 0")]
    [InlineData("few_recruits", "SELECT * FROM census WHERE tag < 120")]
    [InlineData("blank_offspring", "SELECT plot, tag, year, height, nullif(fruits, 0) AS fruits FROM census")]
    [InlineData("no_parents", "SELECT plot, tag, year, height, fruits * (year <> 2) AS fruits FROM census")]
    [InlineData("adult_recruits", "SELECT plot, tag, year, 10 - height AS height, fruits FROM census")]
    [InlineData("empty_sites", "SELECT tag AS plot, tag, year, height, fruits FROM census")]
    public void A_census_that_would_mislead_is_unreliable(string doubt, string sql)
    {
        using var bench = SteadyPopulation();

        bench.Run(WithFruits.Replace("data = \"census\"", $"sql = \"{sql}\""));

        Assert.Equal(Severity.Unreliable, bench.Findings.Single(finding => finding.Rule == doubt.Replace('_', ' ')).Severity);
    }

    [Fact]
    public void A_sound_census_raises_no_doubt_and_an_accepted_one_is_a_note()
    {
        using var bench = SteadyPopulation();

        Assert.Empty(bench.Run(WithFruits).Findings);
        Assert.Equal(Severity.Unreliable, Assert.Single(bench.Run(Toml).Findings).Severity);
        Assert.Equal(Severity.Note, Assert.Single(bench.Run(Toml + "accept = \"no_offspring\"").Findings).Severity);
    }

    [Fact]
    public void A_status_that_is_not_0_or_1_is_named_by_its_line()
    {
        using var bench = TransformBench.Over("plot tag year alive", [1, "a", 1, 1], [1, "a", 2, 2]);

        var failure = Assert.Throws<BadDataException>(() => bench.Run(Toml + "alive = \"alive\""));

        Assert.StartsWith("census.csv line 3, alive: 2 is not 0 or 1.", failure.Message);
    }

    /// <summary>Thirty plants arrive each year and live for four.</summary>
    private static StageBench SteadyPopulation()
    {
        var rows =
            from tag in Enumerable.Range(0, 300)
            from age in Enumerable.Range(0, 4)
            let year = tag / 30 - 3 + age
            where year is >= 0 and <= 5
            select new object?[] { 1, tag, year, 1 + age, age };
        return TransformBench.Over("plot tag year height fruits", [.. rows]);
    }

    private static double[] Of(StageBench bench, string tag, string column)
    {
        var lives = bench["lives"];
        return lives.Where(row => lives["tag"].Text(row) == tag).Numbers(column);
    }
}
