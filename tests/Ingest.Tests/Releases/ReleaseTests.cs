using Quadrat.Support;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Releases;

public class ReleaseTests
{
    private const string Settings = """columns = { name = "text" }""";

    [Theory]
    [InlineData("_3Jan2024", "_15Dec2023")]
    [InlineData("Jan2024", "December2023")]
    [InlineData(" Feb 2, 2024", " January 30, 2024")]
    [InlineData("_2024_Oct", "_2024_Sept")]
    [InlineData("_03-01-2024", "_15-12-2023")]
    [InlineData("_01032024", "_12152023")]
    [InlineData("_01-2024", "_12-2023")]
    [InlineData("_2024-01-03", "_20231215")]
    [InlineData("_20042023", "_20042021")]
    [InlineData("_2023_v2", "_2023")]
    [InlineData("_2023b", "_2023a")]
    [InlineData("_v1.10", "_v1.9")]
    [InlineData("_Q1_2024", "_Q4_2023")]
    [InlineData("_3_2024", "_12_2023")]
    [InlineData("_2004-2023", "_2010-2018")]
    [InlineData("_2024", "_2023_final")]
    public void The_later_version_wins_without_a_warning(string later, string earlier)
    {
        var read = Choose(later, earlier);
        Assert.Equal(later.Trim(), read.Table!["name"][0]);
        Assert.Equal("earlier release", Assert.Single(read.Findings).Rule);
    }

    [Theory]
    [InlineData("_2023", "_old")]
    [InlineData("_2023", "_2024_template")]
    [InlineData("_2023", "_2023-Field-MacBook-Pro")]
    [InlineData("_2023", "_2023-LAB7")]
    [InlineData("_2023_corrected", "_2023")]
    [InlineData("_south", "_north")]
    [InlineData("_01-02-2024", "_02-01-2024")]
    [InlineData("_Dec", "_Jan")]
    [InlineData("_2023", "_24")]
    [InlineData("_99", "_01")]
    [InlineData("_plot2", "_plot1")]
    [InlineData("_2023 2", "_2023")]
    public void A_name_that_leaves_a_doubt_is_reported(string chosen, string other)
    {
        var read = Choose(chosen, other);
        Assert.Equal(chosen, read.Table!["name"][0]);
        Assert.Equal($"data/raw/test/census{other}.csv", Assert.Single(read.Warnings).File);
    }

    [Theory]
    [InlineData("cencus_2024.csv", 1)]
    [InlineData("census_2024.xlsb", 1)]
    [InlineData("new/census_2024.csv", 1)]
    [InlineData("earlier/census_2022.csv", 0)]
    [InlineData("census_2024.pdf", 0)]
    [InlineData("census_photos.zip", 0)]
    [InlineData("weather_2024.csv", 0)]
    public void A_newer_file_that_nearly_matches_is_reported(string name, int warnings)
    {
        using var bench = New().RawFile("census_2023.csv", "name\na").RawFile(name, "name\nb");
        var read = bench.Ingest(Settings);
        Assert.Equal("name\na\n", read.Csv);
        Assert.Equal(warnings, read.Warnings.Count());
    }

    [Fact]
    public void A_file_that_another_stage_reads_is_no_near_miss()
    {
        using var bench = New().RawFile("typing1.csv", "name\na").RawFile("typing2.csv", "name\nb");
        bench.Run(Toml(Settings, "typing1.csv") + "\n" + Toml(Settings, "typing2.csv").Replace("census", "other"));
        Assert.Empty(bench.Findings);
    }

    [Theory]
    [InlineData("period = \"year\"", "a,2023", "the rows for year 2021, 2022")]
    [InlineData("key = [\"tag\", \"year\"]", "a,2022\nb,2023\nc,2023", "2 of the 3 rows")]
    [InlineData("", "a,2023", "2 of the 3 rows")]
    [InlineData("period = \"year\"", "a,2021\na,2022\na,2023", null)]
    public void A_release_that_loses_rows_is_reported(string setting, string rows, string? lost)
    {
        using var bench = New()
            .RawFile("census_1.csv", "tag,year\na,2021\na,2022\nb,2022")
            .RawFile("census_2.csv", "tag,year\n" + rows);
        var warnings = bench.Ingest($"{setting}\ncolumns = {{ tag = \"text\", year = \"integer\" }}").Warnings.ToList();
        Assert.Equal(lost is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains($"lacks {lost} that it had", warning.Message));
    }

    [Fact]
    public void A_copy_among_joined_files_is_reported()
    {
        using var bench = WithFiles("_1", "_1_old", "_2");
        Assert.EndsWith("census_1_old.csv", Assert.Single(bench.Ingest(Settings + "\ntake = \"all\"").Warnings).File);
    }

    private static StageBench WithFiles(params string[] endings) =>
        endings.Aggregate(New(), (bench, ending) => bench.RawFile($"census{ending}.csv", $"name\n\"{ending}\""));

    private static Ingested Choose(params string[] endings)
    {
        using var bench = WithFiles(endings);
        return bench.Ingest(Settings);
    }
}
