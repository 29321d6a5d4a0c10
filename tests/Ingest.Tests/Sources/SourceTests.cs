using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Sources;

public class SourceTests
{
    private const string TagAndSize = """columns = { tag = "text", size = "real" }""";

    [Fact]
    public void The_latest_name_wins_in_any_format()
    {
        using var bench = New()
            .RawFile("census_v9.csv", "tag,size\nA,9")
            .RawFile("Census_v10.TSV", "tag\tsize\nA\t10")
            .RawFile("census_v11/census.csv", "tag,size\nA,11");
        Assert.Equal("tag,size\nA,10\n", bench.Ingest(TagAndSize).Csv);
    }

    [Theory]
    [InlineData("~$census.xlsx")]
    [InlineData("._census.csv")]
    [InlineData("census - Copy.csv")]
    [InlineData("census copy 2.csv")]
    [InlineData("census (1).csv")]
    [InlineData("census (lab's conflicted copy 2024-05-01).csv")]
    [InlineData("census.sync-conflict-20240501-101010-ABCDEFG.csv")]
    [InlineData("census.csv.part")]
    [InlineData("census.txt")]
    public void A_stray_file_is_reported_and_not_read(string name)
    {
        using var bench = New().RawFile("census.csv", "tag,size\nA,1");
        bench.Ingest(TagAndSize + "\ntake = \"all\"");
        var read = bench.RawFile(name, "tag,size\nA,2").Ingest(TagAndSize + "\ntake = \"all\"");
        Assert.Equal("tag,size\nA,1\n", read.Csv);
        Assert.Equal($"data/raw/test/{name}", Assert.Single(read.Warnings).File);
    }

    [Fact]
    public void Joined_files_keep_their_places_and_a_new_one_parses_only_itself()
    {
        const string Settings = TagAndSize + "\ntake = \"all\"\nkey = \"tag\"\nrepeated_key = \"warning\"\nrow_count = \"rows\"";
        using var bench = New().RawFile("census_1.csv", "tag,size\nA,1\nB,2");
        bench.Ingest(Settings);
        var read = bench.RawFile("census_2.csv", "size;tag\n2,5;B").Ingest(Settings);
        Assert.StartsWith("1 of 2 pieces: census_2.csv", bench.Outcomes[0].Reason);
        Assert.Equal("tag,size\nA,1\nB,2\nB,2.5\n", read.Csv);
        Assert.Equal(3, bench.Results["rows"]);
        Assert.StartsWith(
            "data/raw/test/census_2.csv line 2: tag=B is also on data/raw/test/census_1.csv line 3.",
            $"{read.Warnings.Single()}"
        );
    }

    [Fact]
    public void One_unreadable_file_does_not_hide_the_faults_of_the_others()
    {
        using var bench = New()
            .RawFile("census_1.csv", "")
            .RawFile("census_2.csv", "tag\nA")
            .RawFile("census_3.csv", "tag,size\nA,x");
        Assert.Equal(
            ["empty file", "missing column", "unreadable cell"],
            bench.Ingest(TagAndSize + "\ntake = \"all\"").Errors.Select(error => error.Rule)
        );
    }

    [Fact]
    public void A_repeated_key_shows_both_lines_unless_it_is_exempt()
    {
        var read = Read("tag,size\nA,1\nsown,1\nsown,2\nA,3", TagAndSize + "\nkey = \"tag\"\nkey_exempt = { tag = \"so*\" }");
        Assert.Contains("line 5: tag=A is also on line 2", $"{Assert.Single(read.Errors)}");
    }

    [Fact]
    public void An_absent_source_is_an_error_unless_it_is_optional()
    {
        using var bench = New();
        Assert.Contains("No file matches census*.csv", Assert.Single(bench.Ingest(TagAndSize).Errors).Message);
        var table = bench.Ingest(TagAndSize + "\noptional = true").Table!;
        Assert.Equal((0, ColumnType.Text, ColumnType.Real), (table.RowCount, table["tag"].Type, table["size"].Type));
    }

    [Fact]
    public void Aliases_and_optional_columns_cover_drift()
    {
        var read = Read(
            "TagID,n,N,Stem.Height\nA,1,2,3",
            """
            [stage.census.columns]
            tag = { type = "text", aliases = ["tagid"] }
            adults = { type = "integer", header = "N" }
            young = { type = "integer", header = "n" }
            stem_height = { type = "real", unit = "cm", description = "Height" }
            damage = { type = "integer", optional = true }
            """
        );
        Assert.Equal("tag,adults,young,stem_height,damage\nA,2,1,3,\n", read.Csv);
        Assert.Equal("Height (cm)", read.Table!["stem_height"].Description);
        Assert.Equal(["renamed column", "missing column"], read.Findings.Select(finding => finding.Rule));
    }

    [Fact]
    public void A_renamed_column_is_named_together_with_the_other_columns_faults()
    {
        var errors = Read("tags,size\nA,1\nB,big", TagAndSize).Errors.ToList();
        Assert.Equal([(1, "tag"), (3, "size")], errors.Select(error => (error.Line, error.Column)));
        Assert.Contains("Did you mean \"tags\"?", errors[0].Message);
    }

    [Fact]
    public void A_doubled_column_is_refused() =>
        Assert.Contains("Columns 2 and 3", Assert.Single(Read("tag,size,size\nA,1,2", TagAndSize).Errors).Message);

    [Fact]
    public void Mistakes_in_the_declaration_are_listed_together()
    {
        using var bench = New();
        var mistakes = Assert
            .Throws<PipelineException>(() =>
                bench.Plan(
                    Toml(
                        """
                        key = "tga"
                        time_zone = "Mars/Olympus"
                        columns = { tag = "txt", size = { type = "real", maximum = 3 } }
                        """
                    )
                )
            )
            .Message;
        Assert.All(["Did you mean \"tag\"", "Mars/Olympus", "Did you mean \"text\"", "size.maximum"], phrase =>
            Assert.Contains(phrase, mistakes)
        );
    }
}
