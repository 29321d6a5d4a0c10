using static Quadrat.Ingest.Tests.IngestBench;
using static Quadrat.Ingest.Tests.Sheets.SavedFiles;

namespace Quadrat.Ingest.Tests.Sheets;

public class ShownCellTests
{
    [Theory]
    [InlineData("xlsx")]
    [InlineData("ods")]
    public void Identifiers_are_as_shown_unless_that_hides_digits(string format)
    {
        var read = Column(
            format,
            "\"text\"",
            new Formatted(12.1, "0.00", "12.10"),
            new Formatted(7, "\"T\"000", "T007"),
            new Formatted(3.14, "0.0", "3.1"),
            new Formatted(982000123456789, "0.00E+00", "9.82E+14")
        );
        Assert.Equal("12.10 T007 3.14 982000123456789", Values(read));
        Assert.Empty(read.Findings);
    }

    [Theory]
    [InlineData("xlsx")]
    [InlineData("ods")]
    public void A_percentage_is_a_share_unless_the_unit_is_the_percent(string format)
    {
        var percentage = new Formatted(0.07, "0%", "7%");
        Assert.Empty(Column(format, "\"real\"", percentage).Warnings);
        var mixed = Column(format, "\"real\"", percentage, 30);
        Assert.Equal("0.07 30", Values(mixed));
        Assert.Contains("plain numbers such as 30", Assert.Single(mixed.Warnings).Message);
        Assert.Equal("7 30 12", Values(Column(format, """{ type = "real", unit = "%" }""", percentage, 30, "12 %")));
    }

    [Theory]
    [InlineData("xlsx")]
    [InlineData("ods")]
    public void A_time_by_itself_has_no_date(string format)
    {
        var time = new TimeSpan(10, 0, 10);
        Assert.Equal("10:00:10", Values(Column(format, "\"time\"", time)));
        Assert.Contains(
            "\"10:00:10\" is a time of day with no date",
            Assert.Single(Column(format, "\"datetime\"", time).Errors).Message
        );
    }

    [Theory]
    [InlineData("xlsx", "\"real\"")]
    [InlineData("ods", "\"text\"")]
    public void A_formula_with_no_saved_value_is_reported(string format, string type)
    {
        var read = Column(format, type, new Formula("1+1"), 3);
        Assert.Equal(" 3", Values(read));
        Assert.Equal(("unsaved formula", 2), read.Warnings.Select(warning => (warning.Rule, warning.Line)).Single());
    }

    [Fact]
    public void Serial_times_are_rounded_to_what_is_shown()
    {
        var read = Column(
            "xlsx",
            "\"datetime\"",
            new Formatted(42736.010416655, "yyyy-mm-dd hh:mm"),
            new Formatted(42736 + 0.25 / 86400, "yyyy-mm-dd hh:mm:ss.00")
        );
        Assert.Equal("2017-01-01 00:15:00 2017-01-01 00:00:00.25", Values(read));
    }

    [Fact]
    public void Dates_that_a_spreadsheet_half_swapped_are_reported()
    {
        object[] swapped = [new DateTime(2024, 3, 5), new DateTime(2024, 4, 5), "13/05/2024"];
        Assert.Equal("swapped dates", Assert.Single(Column("xlsx", "\"date\"", swapped).Warnings).Rule);
        Assert.Empty(Column("xlsx", "\"date\"", [.. swapped, new DateTime(2024, 5, 14)]).Warnings);
    }

    [Fact]
    public void Repeats_merges_and_comments_of_an_OpenDocument_sheet_are_read()
    {
        const string Table = """
            <t:table t:name='a'>
            <t:table-row><t:table-cell><x:p>a</x:p></t:table-cell><t:table-cell><x:p>b</x:p></t:table-cell></t:table-row>
            <t:table-row t:number-rows-repeated='2'>
            <t:table-cell t:number-columns-repeated='2'><x:p>x</x:p></t:table-cell></t:table-row>
            <t:table-row t:number-rows-repeated='3'><t:table-cell t:number-columns-repeated='16384'/></t:table-row>
            <t:table-row><t:table-cell t:number-rows-spanned='2'><x:p>m<x:s x:c='2'/>n</x:p></t:table-cell>
            <t:table-cell><o:annotation><x:p>ask</x:p></o:annotation><x:p>y</x:p></t:table-cell></t:table-row>
            <t:table-row><t:covered-table-cell/><t:table-cell><x:p>z</x:p></t:table-cell></t:table-row>
            <t:table-row t:number-rows-repeated='1048000'><t:table-cell/></t:table-row>
            </t:table>
            """;
        const string Settings = """columns = { a = "text", b = "text" }""";
        var read = Read(OdsOf(Table), Settings, "census.ods");
        Assert.Equal("a,b\nx,x\nx,x\nm  n,y\nm  n,z\n", read.Csv);
        Assert.Equal([2, 3, 7, 8], read.Table!.Numbers("_line"));
        var endless = OdsOf(Table.Replace("rows-repeated='2'", "rows-repeated='2000000000'"));
        Assert.Equal("too large", Assert.Single(Read(endless, Settings).Errors).Rule);
    }

    private static string Values(Ingested read) => string.Join(' ', read.Table!.Texts("value"));

    private static Ingested Column(string format, string declaration, params object[] cells)
    {
        var sheet = new Grid(
            "data",
            [
                ["id", "value"],
                .. cells.Select(cell => new[] { "a", cell }),
            ]
        );
        return Read(
            format == "ods" ? Ods(sheet) : Xlsx(sheet),
            $$"""columns = { id = "text", value = {{declaration}} }""",
            $"census.{format}"
        );
    }
}
