using Quadrat.Ingest.Tests.Sheets;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Sources;

public class LayoutTests
{
    private const string Wide = """
        key = ["tag", "year"]
        columns = { tag = "text", year = { type = "integer", from = "heading" }, size = { type = "real", header = "size_*" } }
        """;

    private static readonly byte[] TwoYears = SavedFiles.Xlsx(
        new Grid("Notes", ["tag", "The number on the plant"], ["h", "Its height"]),
        new Grid("2021", ["tag", "h"], ["a", 1]),
        new Grid("2022", ["tag", "h (cm)"], ["a", "x"])
    );

    [Fact]
    public void A_column_for_each_year_is_read_as_rows()
    {
        const string File = "tag,size_2019,Size 2020,size_notes,sise_2021\na,1,x,tall,3\nb,,2,,4\n";
        var read = Read(File, Wide);
        Assert.Equal("tag,year,size\na,2019,1\na,2020,\nb,2020,2\n", read.Csv);
        Assert.Contains("line 2, Size 2020: \"x\" is not a number", $"{Assert.Single(read.Errors)}");
        Assert.Contains("row tag=a; year=2020", read.Errors.Single().Message);
        Assert.Equal("sise_2021", Assert.Single(read.Warnings).Column);
        Assert.Equal(4, Read(File, Wide.Replace("\"heading\"", "\"heading\", keep_empty = true")).Table!.RowCount);
    }

    [Fact]
    public void A_column_for_each_species_is_read_as_rows() =>
        Assert.Equal(
            "plot,species,n\n1,Poa annua,3\n1,Carex,0\n",
            Read(
                "plot,Poa annua,Carex\n1,3,0",
                """
                columns.plot = "text"
                columns.species = { type = "text", from = "heading" }
                columns.n = { type = "integer", header = "*" }
                """
            ).Csv
        );

    [Fact]
    public void Two_header_rows_are_joined() =>
        Assert.Equal(
            "tag,leaf_width,note\na,2,x\n",
            Read(
                "tag,Leaf,,\n,length,width,note\na,1,2,x",
                """columns = { tag = "text", leaf_width = "real", note = "text" }"""
            ).Csv
        );

    [Fact]
    public void A_sheet_that_nearly_has_the_columns_is_reported()
    {
        var read = Read(TwoYears, """columns = { tag = "text", h = "real" }""");
        Assert.Contains("\"2022\" was not read", Assert.Single(read.Warnings).Message);
    }

    [Fact]
    public void Stacked_sheets_give_their_names_to_rows_and_findings()
    {
        var read = Read(
            TwoYears,
            """
            sheet = "20*"
            key = ["tag", "year"]
            columns = { tag = "text", h = { type = "real", aliases = ["h (cm)"] }, year = { type = "integer", from = "sheet" } }
            """,
            "census.xlsx"
        );
        Assert.Equal("tag,h,year\na,1,2021\na,,2022\n", read.Csv);
        Assert.StartsWith("data/raw/test/census.xlsx[2022] line 2", $"{Assert.Single(read.Errors)}");
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void A_site_and_a_year_come_from_the_files_name()
    {
        const string Settings = """
            take = "all"
            key = ["site", "year"]
            [stage.census.columns]
            site = { type = "text", from = "file", pattern = "census_(*)_*" }
            year = { type = "integer", from = "file" }
            n = "integer"
            """;
        using var bench = New().RawFile("census_north_2020_v2.csv", "n\n1").RawFile("census_07_2021.csv", "n\n2");
        Assert.Equal("site,year,n\n07,2021,2\nnorth,2020,1\n", bench.Ingest(Settings).Csv);
        var error = Assert.Single(bench.RawFile("census_south_2020-2021.csv", "n\n3").Ingest(Settings).Errors);
        Assert.Contains("year cannot be told", error.Message);
    }

    [Fact]
    public void A_date_is_joined_to_its_time()
    {
        var read = Read(
            "Date,Time\n31/01/2024,905\n2024-02-01 00:00:00,2:30 PM\n2024-02-02,\n",
            """columns = { seen = { type = "datetime", header = "Date", time_header = "Time" }, time = "time" }"""
        );
        Assert.Equal("seen,time\n2024-01-31 09:05:00,09:05:00\n2024-02-01 14:30:00,14:30:00\n,\n", read.Csv);
        Assert.Contains("has no time of day", Assert.Single(read.Errors).Message);
    }

    [Theory]
    [InlineData(",h,h\na,1,2.5", "")]
    [InlineData("a;1,5;2,5", "header = false")]
    [InlineData("# logger 7\na 1 2.5", "header = false")]
    [InlineData("LOGGER7\na 1 2.5", "header = false")]
    public void Columns_may_be_found_by_their_position(string file, string setting)
    {
        const string Columns = """columns = { tag = { type = "text", position = 1 }, h = { type = "real", position = 3 } }""";
        var read = Read(file, $"{Columns}\n{setting}");
        Assert.Equal("tag,h\na,2.5\n", read.Csv);
        Assert.Empty(read.Errors.Concat(read.Warnings));
    }
}
