using Quadrat.Core.Problems;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Cells;

public class CellTests
{
    [Fact]
    public void Every_bad_cell_is_named_in_one_pass()
    {
        var read = Read(
            "tag,alive,height,buds,sex\n1,2,50,1.5,f\n2,1,500,x,M\n,0,inf,3,u\n",
            """
            key = "tag"
            [stage.census.columns]
            tag = "text"
            alive = { type = "integer", values = [0, 1] }
            height = { type = "real", min = 0, max = 300 }
            buds = "integer"
            sex = { type = "text", values = ["f", "m"] }
            """
        );
        Assert.Equal(
            ["2 alive", "2 buds", "3 height", "3 buds", "4 tag", "4 height", "4 sex"],
            read.Errors.Select(error => $"{error.Line} {error.Column}")
        );
        Assert.Equal(
            "data/raw/test/census.csv line 2, alive: \"2\" is not 0 or 1. "
                + "Fix it in pipelines/test/corrections.csv (table census, row tag=1).",
            $"{read.Findings[0]}"
        );
        Assert.Equal("m", read.Table!["sex"][1]);
    }

    [Fact]
    public void A_lenient_column_warns_and_treats_the_cell_as_missing()
    {
        var read = Read(
            "ants,size\n\"4,5\",1.5\n2-Jan,999.0\n3,2\n",
            """
            columns = { ants = { type = "integer", bad_cells = "warning" }, size = { type = "real", missing = ["999"] } }
            """
        );
        Assert.Equal("ants,size\n,1.5\n,\n3,2\n", read.Csv);
        Assert.Equal([2, 3], read.Warnings.Select(warning => warning.Line));
        Assert.Empty(read.Errors);
    }

    [Fact]
    public void A_wholly_wrong_column_gives_a_bounded_list()
    {
        var read = Read("n\n" + string.Concat(Enumerable.Repeat("x\n", 1500)), """columns = { n = "real" }""");
        Assert.Equal(1001, read.Findings.Count);
        Assert.StartsWith("500 more", read.Findings[^1].Message);
    }

    [Fact]
    public void Numbers_read_exactly_as_the_framework_reads_them()
    {
        var random = new Random(2);
        var texts = Enumerable
            .Range(0, 5000)
            .Select(_ => ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(12))).ToString($"F{random.Next(12)}"))
            .ToList();
        var read = Read("n\n" + string.Join('\n', texts), """columns = { n = "real" }""");
        Assert.Equal(texts.Select(double.Parse), read.Table!.Numbers("n"));
    }

    [Theory]
    [InlineData("1.234", "0,5", "", "1234 0.5")]
    [InlineData("1.234", "0.5", "", "1.234 0.5")]
    [InlineData("1,234", "0.5", "", "1234 0.5")]
    [InlineData("1,234", "7", "", "1.234 7")]
    [InlineData("1.234", "7", "decimal = \",\"", "1234 7")]
    [InlineData("1\u00A0234,5", "7", "", "1234.5 7")]
    public void Later_cells_or_a_setting_decide_what_a_mark_means(string first, string second, string setting, string expected)
    {
        var read = Read($"a;n\nx;{first}\ny;{second}\n", $$"""columns = { a = "text", n = "real" }{{"\n"}}{{setting}}""");
        Assert.Equal(expected, string.Join(' ', read.Table!.Texts("n")));

        // A thousands mark that rests on a single cell is a warning.
        var restsOnOneCell = setting.Length == 0 && expected == "1234 0.5";
        Assert.Equal(restsOnOneCell ? ["decimal mark"] : [], read.Findings.Select(finding => finding.Rule));
    }

    [Theory]
    [InlineData("real", "1.234\ny;7", "Set decimal")]
    [InlineData("real", "4,5\ny;1.5\nz;2.5", "has a decimal comma")]
    [InlineData("date", "01/02/2024", "Set date_order")]
    [InlineData("date", "1/13/2024\ny;13/1/2024\nz;14/1/2024", "another order")]
    [InlineData("date", "30/02/2024", "not a day of the calendar")]
    [InlineData("date", "20-Jun", "not a date with a year")]
    [InlineData("integer", "12345678901234567890", "too many digits")]
    public void What_cannot_be_decided_is_refused_with_its_cause(string type, string cells, string message)
    {
        var error = Assert.Single(Read($"a;n\nx;{cells}\n", $$"""columns = { a = "text", n = "{{type}}" }""").Errors);
        Assert.Equal(2, error.Line);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void One_stray_comma_does_not_turn_decimal_points_into_thousands_marks()
    {
        var read = Read("a,n\nx,\"4,5\"\ny,1.234\nz,2.500\n", """columns = { a = "text", n = "real" }""");
        Assert.Equal("a,n\nx,\ny,1.234\nz,2.5\n", read.Csv);
        Assert.Equal(2, Assert.Single(read.Errors).Line);
    }

    [Fact]
    public void Keys_that_differ_only_in_letter_case_are_flagged()
    {
        var read = Read("tag\n19A\n20\n19a", "key = \"tag\"\ncolumns = { tag = \"text\" }");
        Assert.Equal(("letter case", 4), read.Warnings.Select(warning => (warning.Rule, warning.Line)).Single());
    }

    [Fact]
    public void A_later_date_decides_the_order_of_an_earlier_one() =>
        Assert.Equal("d\n2024-02-01\n2024-02-13\n", Read("d\n01/02/2024\n13/02/2024", """columns = { d = "date" }""").Csv);

    [Theory]
    [InlineData("America/Denver")]
    [InlineData("Mountain Standard Time")]
    public void Local_times_are_stored_in_UTC_by_their_sources_zone(string zone)
    {
        const string Times = "2024-01-15 12:00\n7/15/2024 1:30:05 PM\n2024-11-03 01:30-06:00\n2024-11-03 01:30\n2024-03-10T02:30";
        var read = Read(
            "t\n" + Times,
            $$"""
            columns = { t = "datetime" }
            time_zone = "{{zone}}"
            """
        );
        Assert.Equal("t\n2024-01-15 19:00:00Z\n2024-07-15 19:30:05Z\n2024-11-03 07:30:00Z\n\n\n", read.Csv);
        Assert.Collection(
            read.Errors,
            twice => Assert.Contains("came twice", twice.Message),
            never => Assert.Contains("never came", never.Message)
        );
    }

    [Fact]
    public void Identifiers_stay_text_and_date_like_ones_are_flagged()
    {
        var read = Read("tag\n007\n1E5\n7-Jun\nNA\nSEP2", """columns = { tag = { type = "text", not_missing = ["NA"] } }""");
        Assert.Equal("007 1E5 7-Jun NA SEP2", string.Join(' ', read.Table!.Texts("tag")));
        Assert.Equal((Severity.Warning, 4), read.Findings.Select(finding => (finding.Severity, finding.Line)).Single());
    }
}
