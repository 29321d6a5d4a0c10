using Quadrat.Core.Tables;
using Quadrat.Ingest.Tests.Sheets;
using Quadrat.Support;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Corrections;

public class CorrectionFormTests
{
    private const string Heading = "table,row,column,old,new,reason\n";
    private const string Sizes = "key = \"tag\"\ncolumns = { tag = \"text\", size = \"real\" }";
    private const string Dates = "key = \"tag\"\ncolumns = { tag = \"text\", d = \"date\" }";

    [Fact]
    public void A_line_in_two_files_needs_its_file()
    {
        using var bench = New().RawFile("census_1.csv", "tag,size\na,9").RawFile("census_2.csv", "tag,size\nb,9");
        Ingested With(string row) =>
            bench.PipelineFile("corrections.csv", $"{Heading}census,{row},size,9,1,r").Ingest(Sizes + "\ntake = \"all\"");
        Assert.Contains("_file=census_1.csv; _line=2", Assert.Single(With("_line=2").Errors).Message);
        Assert.Equal("tag,size\na,9\nb,1\n", With("_file=census_2.csv; _line=2").Csv);
    }

    [Theory]
    [InlineData("2032-06-07", "6/7/2032,6/7/2023", "2023-06-07")]
    [InlineData("2032-06-07", "07/06/2032,08/06/2023", "2023-06-08")]
    [InlineData("2023-06-02", "6/2/2023,6/13/2023", "2023-06-13")]
    [InlineData("2023-07-06", "6/7/2023,7/6/2023", "2023-07-06")]
    public void Dates_that_a_spreadsheet_respelled_match_by_value(string cell, string oldAndNew, string corrected)
    {
        using var bench = With($"tag,d\na,{cell}", $"census,tag=a,d,{oldAndNew},r");
        Assert.Equal(corrected, bench.Ingest(Dates).Table!["d"][0]);
    }

    [Fact]
    public void A_row_is_named_by_a_date_in_the_order_that_later_rows_show()
    {
        using var bench = With("tag,d\na,01/02/2024\nb,13/02/2024", "census,d=2024-02-01,tag,a,c,r");
        Assert.Equal("tag,d\nc,2024-02-01\nb,2024-02-13\n", bench.Ingest(Dates).Csv);
    }

    [Fact]
    public void A_stale_correction_says_what_the_cell_holds()
    {
        using var bench = With("tag,size\n004,1", "census,tag=004,tag,4,44,r");
        Assert.Contains("The cell holds \"004\"", Assert.Single(bench.Ingest(Sizes).Warnings).Message);
    }

    [Fact]
    public void A_correction_keeps_a_row_that_looks_like_none_and_removes_a_misshapen_one()
    {
        using var bench = With(
            "tag,size\n,dead\nb,1,2,3\n",
            "census,_line=2,size,dead,0,r\ncensus,_line=2,tag,,a,r\ncensus,tag=b,*,,,r"
        );
        var read = bench.Ingest(Sizes);
        Assert.Equal("tag,size\na,0\n", read.Csv);
        Assert.Empty(read.Findings);
    }

    [Fact]
    public void A_missed_row_is_added_and_checked_until_the_file_has_it()
    {
        using var bench = With(
            "tag,size\na,1",
            "census,tag=b; size=2.5,+,,,r\ncensus,tag=c,+,,size=x,r\ncensus,tag=a,+,,size=1,r"
        );
        var read = bench.Ingest(Sizes);
        Assert.Equal("tag,size\na,1\nb,2.5\nc,\n", read.Csv);
        Assert.StartsWith("pipelines/test/corrections.csv line 3, size", $"{Assert.Single(read.Errors)}");
        Assert.Contains("it is on data/raw/test/census.csv line 2", Assert.Single(read.Warnings).Message);
    }

    [Fact]
    public void Corrections_may_be_a_workbook()
    {
        using var bench = New().RawFile("census.csv", "tag,size\na,#REF!");
        var sheet = new Grid(
            "fixes",
            Heading.Trim().Split(','),
            ["census", "tag=a", "size", "#REF!", new Formatted(1234, "#,##0"), "r"]
        );
        bench.Write("pipelines/test/corrections.xlsx", SavedFiles.Xlsx(sheet));
        Assert.Equal("tag,size\na,1234\n", bench.Ingest(Sizes).Csv);
        Assert.Contains(bench.PipelineFile("corrections.csv", Heading).Ingest(Sizes).Warnings, warning =>
            warning.File!.EndsWith("xlsx", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_proposal_needs_only_its_new_value_and_reason(bool isPasted)
    {
        using var bench = New().RawFile("census.csv", "tag,size\na,=5\nb,big\n");
        bench.Ingest(Sizes);
        var proposals = CsvText.Format(bench["census.proposals"]).Split('\n');
        Assert.StartsWith("census,tag=b,size,big,,,\"# census.csv line 3", proposals[2]);
        var answered = proposals[1].Replace(",,,", ",5,A stray sign,");
        var read = bench
            .PipelineFile("corrections.csv", isPasted ? Heading + answered : $"{proposals[0]}\n{answered}\n{proposals[2]}")
            .Ingest(Sizes);
        Assert.Equal("tag,size\na,5\nb,\n", read.Csv);
        Assert.Equal(3, Assert.Single(read.Findings).Line);
    }

    private static StageBench With(string file, string corrections) =>
        New().RawFile("census.csv", file).PipelineFile("corrections.csv", Heading + corrections);
}
