using Quadrat.Cli.Tests.Manual;

namespace Quadrat.Cli.Tests.Reports;

/// <summary>The built-in sections on studies much smaller than the samples: one landscape, one series, no treatments.</summary>
public class SmallStudySectionTests
{
    private const string Sheet = """
        format = 1
        [stage.sheet]
        kind = "ingest"
        files = "wasps.csv"
        columns = { landscape = "text", generation = "integer", patch = "integer", count = "integer" }
        [stage.census]
        kind = "census"
        data = "sheet"
        generation = "generation"
        patches = 9
        absent_patches = "empty"

        """;

    private const string Wasps = "landscape,generation,patch,count\na,0,1,20\na,1,1,30\na,1,3,8\na,2,2,40\na,2,5,6\n";

    [Fact]
    public void A_census_by_itself_draws_its_counts() => Assert.Contains("found **104** individuals", ReportOf(Sheet, Wasps));

    [Fact]
    public void One_landscape_of_occupied_patches_has_a_speed_without_an_interval()
    {
        var report = ReportOf(
            Sheet + "[stage.front]\nkind = \"front\"\ndata = \"census\"\nthreshold = 5\nabsent_patches = \"empty\"",
            Wasps
        );

        Assert.Matches(@"advances by \*\*2(\.00)?\*\* patches a generation,\s+over 1 landscape\.", report);
    }

    [Fact]
    public void A_single_series_of_two_species_is_drawn_with_its_estimates()
    {
        var rows = Enumerable.Range(0, 12).Select(day => $"{day},{100 * Math.Exp(0.2 * day):0},{900 * Math.Exp(-0.1 * day):0}\n");

        var report = ReportOf(
            """
            format = 1
            [stage.counts]
            kind = "ingest"
            files = "wasps.csv"
            columns = { day = "real", x = "real", y = "real" }
            [stage.rates]
            kind = "one_step_fits"
            data = "counts"
            time = "day"
            value = { X = "x", Y = "y" }
            equations = { X = "r * X", Y = "-d * Y" }
            free = { r = 1, d = 1 }
            """,
            "day,x,y\n" + string.Concat(rows)
        );

        Assert.Matches(@"`r` = \*\*0\.200\*\*, `d` = \*\*0\.(100|099\d)\*\*", report);
        Assert.Contains("figures/rates-predictions.svg", report);
    }

    [Fact]
    public void The_manuals_fishery_runs_as_written()
    {
        var example = ManualPages.Blocks("docs/stages/simulation.md", "toml").Single(block => block.Contains("[stage.fishery]"));

        Assert.Contains("`fishery.caught` averages", ReportOf("format = 1\n" + example, ""));
    }

    private static string ReportOf(string pipeline, string sheet)
    {
        using var workspace = new TestWorkspace();
        workspace.Write("pipelines/small.toml", pipeline);
        if (sheet.Length > 0)
        {
            workspace.Write("data/raw/small/wasps.csv", sheet);
        }

        workspace.Run();
        return workspace.Read("reports/small/report.md");
    }
}
