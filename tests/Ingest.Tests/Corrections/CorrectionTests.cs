using Quadrat.Core.Problems;
using Quadrat.Support;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Corrections;

public class CorrectionTests
{
    private const string Settings = """
        key = ["tag", "year"]
        columns = { tag = "text", year = "integer", size = { type = "real", max = 100 } }
        """;

    [Theory]
    [InlineData("tag,year,size\nA,2020,5.5\nA,2021,605.0\n7-Jun,2021,\n", "latest")]
    [InlineData("size;TAG;year\n5,5;A;2020\n605;A;2021,0\nNA;7-Jun;2021\n", "all")]
    public void Corrections_apply_before_typing_however_the_file_is_saved(string file, string take)
    {
        using var bench = With(
            file,
            """
            census,tag=A; year=2021,size,605,60.5,Slipped point
            census,tag=7-Jun; year=2021,tag,7-Jun,6-7,Made a date
            census,year=2021; tag=7-Jun,size,,1.234,On the back of the sheet
            """
        );
        var read = bench.Ingest($"{Settings}\ntake = \"{take}\"");
        Assert.Equal("tag,year,size\nA,2020,5.5\nA,2021,60.5\n6-7,2021,1.234\n", read.Csv);
        Assert.Empty(read.Findings);
        Assert.Equal([3, 4, 4], bench["census.corrections"].Numbers("line"));
        Assert.Equal("Slipped point", bench["census.corrections"]["reason"][0]);
    }

    [Fact]
    public void One_of_two_equal_rows_can_be_removed_by_its_line()
    {
        using var bench = With("tag,year,size\nA,2020,5\nA,2020,5\n", "census,tag=A; _line=3,*,,,Typed twice");
        var read = bench.Ingest(Settings);
        Assert.Equal([2], read.Table!.Numbers("_line"));
        Assert.Empty(read.Findings);
    }

    [Fact]
    public void Stale_and_broad_corrections_are_reported()
    {
        using var bench = With(
            "tag,year,size\nA,2020,5\nA,2021,5\n",
            """
            census,tag=A; year=2020,size,50,6,Mended since
            census,tag=Z; year=2020,size,5,6,Gone since
            census,tag=A,size,5,7,Both years
            """
        );
        var read = bench.Ingest(Settings);
        Assert.Equal([7, 7], read.Table!.Numbers("size"));
        Assert.Equal(
            ["2 stale correction", "3 stale correction", "4 broad correction"],
            read.Warnings.Select(warning => $"{warning.Line} {warning.Rule}")
        );
    }

    [Fact]
    public void A_new_value_is_checked_like_any_other()
    {
        using var bench = With("tag,year,size\nA,2020,5\n", "census,tag=A,size,5,500,Worse");
        Assert.Contains("\"500\" is above the maximum", Assert.Single(bench.Ingest(Settings).Errors).Message);
    }

    [Fact]
    public void Mistakes_in_the_table_are_named_by_line()
    {
        using var bench = With(
            "tag,year,size\nA,2020,5\n",
            "cenus,tag=A,size,5,6,r\ncensus,A,size,5,6,r\ncensus,tag=A,sise,5,6,r\ncensus,tag=A,size,5,6,"
        );
        var lines = Assert.Throws<PipelineException>(() => bench.Run(Toml(Settings))).Message.Split('\n');
        Assert.Equal(
            ["line 2, table", "line 3, row", "line 4, column", "line 5, reason"],
            lines.Select(line => line.Split(':')[0].Split(".csv ")[1])
        );
    }

    private static StageBench With(string file, string corrections) =>
        New().RawFile("census.csv", file).PipelineFile("corrections.csv", "table,row,column,old,new,reason\n" + corrections);
}
