using System.Buffers.Binary;
using static Quadrat.Ingest.Tests.IngestBench;
using static Quadrat.Ingest.Tests.Sheets.SavedFiles;

namespace Quadrat.Ingest.Tests.Sheets;

public class ArchiveTests
{
    [Fact]
    public void An_archive_is_searched_for_the_table()
    {
        var archive = Zip(
            ("readme.txt", Bytes("About the plots")),
            ("photo.jpg", [0, 1, 2]),
            ("__MACOSX/._a.csv", [0, 5]),
            ("a/a.csv", Bytes(Clean))
        );
        var read = Read(archive, name: "census.zip");
        Assert.Equal(Clean, read.Csv);
        Assert.Empty(read.Findings);
    }

    [Fact]
    public void The_files_of_an_archive_stack_like_sheets()
    {
        var archive = Zip(("2020.csv", Bytes("n\n1")), ("2021.csv", Bytes("n\n2")));
        const string Settings = """columns = { n = "integer", year = { type = "integer", from = "sheet" } }""";
        Assert.Equal("several sheets", Assert.Single(Read(archive, Settings).Errors).Rule);
        Assert.Equal("n,year\n1,2020\n2,2021\n", Read(archive, Settings + "\nsheet = \"*\"").Csv);
    }

    [Fact]
    public void Workbooks_in_an_archive_are_told_apart_by_their_own_names()
    {
        var workbook = Xlsx(new Grid("data", ["n"], [1]));
        var read = Read(
            Zip(("2020.xlsx", workbook), ("2021.xlsx", workbook)),
            """
            sheet = "*"
            columns = { n = "integer", year = { type = "integer", from = "file" } }
            """
        );
        Assert.Equal("n,year\n1,2020\n1,2021\n", read.Csv);
        Assert.EndsWith("[2021.xlsx/data]", read.Table!["_file"].Text(1));
    }

    [Fact]
    public void A_compressed_file_that_was_cut_short_is_refused()
    {
        var whole = Gzip(Bytes("n\n" + string.Join('\n', Enumerable.Range(0, 5000))));
        var error = Assert.Single(Read(whole[..(whole.Length / 2)], """columns = { n = "integer" }""", "census.csv.gz").Errors);
        Assert.Contains("cut short", error.Message);
    }

    [Fact]
    public void The_size_limit_holds_for_the_unpacked_files()
    {
        var archive = Zip(("a.csv", Bytes(Clean)), ("b.csv", Bytes(Clean)));

        // Each entry of the archive's directory gives its unpacked size 24 bytes in.
        foreach (
            var entry in new[] { archive.AsSpan().IndexOf("PK\u0001\u0002"u8), archive.AsSpan().LastIndexOf("PK\u0001\u0002"u8) }
        )
        {
            BinaryPrimitives.WriteUInt32LittleEndian(archive.AsSpan(entry + 24), 3u << 30);
        }

        Assert.Equal("too large", Assert.Single(Read(archive).Errors).Rule);
    }

    [Theory]
    [InlineData("\"tag\" \"h\"\n\"1\" \"a \\\"1\\\"\" 1.5\n\"2\" \"b\" NA\n", "\"a \"\"1\"\"\",1.5\nb,\n")]
    [InlineData("# from the logger\n  tag     h\n    a   1.5\n# pause 2\n    b    12\n", "a,1.5\nb,12\n")]
    public void Cells_may_be_separated_by_spaces(string text, string rows)
    {
        var read = Read(text, """columns = { tag = "text", h = "real" }""");
        Assert.Equal("tag,h\n" + rows, read.Csv);
        Assert.Empty(read.Errors);
    }
}
