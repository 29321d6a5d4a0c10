using System.Text;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Sheets;

public class SavedFormTests
{
    private const string Semicolons = """
        plot;day;height;buds;note
        007;15.03.2024;1.234,5;1.200;under piñon, east
        B;02.04.2024;0,25;;
        C;01.12.2024;-3;5;x
        """;

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["Windows line ends"] = Clean.ReplaceLineEndings("\r\n"),
        ["old Mac line ends"] = Clean.ReplaceLineEndings("\r"),
        ["byte-order mark"] = "\uFEFF" + Clean,
        ["semicolons and decimal commas"] = Semicolons,
        ["separator hint"] = "sep=;\n" + Semicolons,
        ["tabs"] = Semicolons.Replace(';', '\t'),
        ["title rows"] = "Census, spring\n\nExported by,someone\n" + Clean,
        ["blank rows"] = Clean.Replace("\nB", "\n\n  \n,,,,\nB") + ",,,,\n\n",
        ["blank columns"] = string.Concat(Clean.Split('\n').Select(line => $",{line},,\n")),
        ["letter case and spaces"] = Clean.Replace("plot,day,height", " PLOT ,Day\u00A0, Height").Replace("1200,", " 1200 , "),
        ["spellings of missing"] = Clean.Replace("0.25,,", "0.25,n.d.,N/A"),
        ["spellings of numbers"] = Clean.Replace("1234.5,1200", "1.2345E+03,\"1,200\"").Replace("-3,5", "\u22123,5.0"),
        ["spellings of dates"] = Clean
            .Replace("2024-03-15", "15-Mar-24")
            .Replace("2024-04-02", "\"April 2nd, 2024\"")
            .Replace("2024-12-01", "20241201"),
        ["month first"] = Clean
            .Replace("2024-03-15", "3/15/2024")
            .Replace("2024-04-02", "4/2/24")
            .Replace("2024-12-01", "12/1/2024 0:00"),
        ["serial dates"] = Clean.Replace("2024-03-15", "45366"),
        ["separate accents"] = Clean.Replace("ñ", "n\u0303"),
        ["units"] = Clean.Replace("note\n", "note\n,,(cm),count,\n"),
        ["dashes for units"] = Clean.Replace("note\n", "note\n-,,-,-,\n"),
        ["no-break space and padding"] = Clean.Replace("under ", "under\u00A0").Replace("B,", "B\0,"),
        ["totals"] = Clean + "Total,,1231.75,1205,\n",
        ["repeated header"] = Clean.Replace("\nB", "\nplot,day,height,buds,note\nB"),
        ["other order"] =
            "buds,extra,note,plot,height,day\n1200,?,\"under piñon, "
            + "east\",007,1234.5,2024-03-15\n,?,,B,.25,2024-04-02\n5,?,x,C,-3,2024-12-01",
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Each_form_gives_the_clean_table(string form)
    {
        var read = Read(Forms[form]);
        Assert.Empty(read.Errors);
        Assert.Equal(Clean, read.Csv);
    }

    [Theory]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Wide_encodings_give_the_clean_table(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(Clean, Read([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]).Csv);
    }

    [Fact]
    public void A_code_page_is_assumed_with_a_warning_unless_it_is_named()
    {
        var assumed = Read(Encoding.Latin1.GetBytes(Clean));
        Assert.Equal(Clean, assumed.Csv);
        Assert.Equal(("code page", 2), assumed.Warnings.Select(warning => (warning.Rule, warning.Line)).Single());
        var named = Read(Encoding.Latin1.GetBytes(Clean), Columns + "\nencoding = \"windows-1250\"");
        Assert.Equal(Clean.Replace('ñ', 'ń'), named.Csv);
        Assert.Empty(named.Findings);
    }

    [Fact]
    public void A_cell_pasted_in_another_encoding_spoils_no_other()
    {
        var read = Read([.. Encoding.UTF8.GetBytes("\uFEFF" + Clean), .. Encoding.Latin1.GetBytes("D,,,,café\n")]);
        Assert.Equal(Clean + "D,,,,café\n", read.Csv);
        Assert.Equal(5, Assert.Single(read.Warnings).Line);
    }

    [Fact]
    public void Lines_count_titles_blanks_and_breaks_within_cells()
    {
        var read = Read(
            "Title\n\nplot,note\nA,\"two\r\nlines\"\n\nB,5\" tall\n",
            """columns = { plot = "text", note = "text" }"""
        );
        Assert.Equal([4, 7], read.Table!.Numbers("_line"));
        Assert.Equal("two\nlines|5\" tall", string.Join('|', read.Table.Texts("note")));
    }

    [Theory]
    [InlineData("B,2024-04-02,0,25,3,x", "has 6 cells, but the header has 5")]
    [InlineData("B,2024-04-02,0.25,3", "has 4 cells, but the header has 5")]
    [InlineData("B,2024-04-02,0.25,3,\"leaning", "takes in the lines below")]
    [InlineData("B,2024-04-02,0.25,3,\"\nD,2024-04-02,0.5,4,\"", "takes in the lines below")]
    public void A_misshapen_row_is_named(string row, string message)
    {
        var error = Assert.Single(Read(Clean.Replace("B,2024-04-02,0.25,,", row)).Errors);
        Assert.Equal(3, error.Line);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void A_file_that_leaves_off_empty_last_cells_is_read_with_a_warning()
    {
        var read = Read(Clean.Replace("0.25,,", "0.25").Replace("5,x", "5"));
        Assert.Equal(Clean.Replace("5,x", "5,"), read.Csv);
        Assert.Equal(["misshapen row"], read.Findings.Select(finding => finding.Rule));
        Assert.Empty(read.Errors);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("plot,day,height,buds,note\n", "no rows")]
    [InlineData("a,b\n1,2\n", "names any of the columns")]
    [InlineData("%PDF\0\u0001\u0002", "neither text nor")]
    [InlineData("PK\u0003\u0004 cut short", "damaged")]
    public void A_file_that_is_not_the_table_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Single(Read(text).Errors).Message);

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        Assert.Contains("line 5: A line is longer than 1 MB", $"{Assert.Single(Read(Clean + new string('x', 3 << 20)).Errors)}");
        Assert.Contains(
            "more than 2,000 columns",
            Assert.Single(Read(string.Join(',', Enumerable.Range(0, 2001))).Errors).Message
        );
    }

    [Fact]
    public void Damaged_files_give_findings_and_never_a_crash()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var bytes = Encoding.UTF8.GetBytes(trial % 2 == 0 ? Clean : Semicolons);
            for (var edit = 0; edit < 1 + trial / 6; edit++)
            {
                bytes[random.Next(bytes.Length)] =
                    random.Next(4) == 0 ? (byte)random.Next(256) : "\"\r\n,;.-/0 "u8[random.Next(10)];
            }

            var read = Read(bytes);
            Assert.True(read.Errors.Any() || read.Table!.RowCount == 3 || read.Warnings.Any(), Encoding.UTF8.GetString(bytes));
        }
    }
}
