using Quadrat.Support;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Sheets;

/// <summary>
/// Each workbook has a sheet of notes, then the clean table under a title. In <c>untidy.xlsx</c> the table stands on the sheets
/// 2023 and 2024; the second has plots merged down two rows, a #DIV/0! in C4, and a tag that became a date in E5.
/// </summary>
public class WorkbookTests
{
    [Theory]
    [InlineData("census.xlsx", "census.xlsx")]
    [InlineData("census.xls", "CENSUS.XLS")]
    [InlineData("census.xlsx", "census.csv")]
    public void A_workbook_gives_the_clean_table(string workbook, string savedAs)
    {
        var read = Read(Bytes(workbook), name: savedAs);
        Assert.Equal(Clean, read.Csv);
        Assert.Equal([4, 5, 6], read.Table!.Numbers("_line"));
        Assert.Empty(read.Findings);
    }

    [Fact]
    public void Two_sheets_with_the_columns_need_a_choice()
    {
        Assert.Contains("\"2023\" and \"2024\"", Assert.Single(Read(Bytes("untidy.xlsx")).Errors).Message);
        Assert.Contains(
            "no sheet \"2025\"",
            Assert.Single(Read(Bytes("untidy.xlsx"), Columns + "\nsheet = \"2025\"").Errors).Message
        );
    }

    [Fact]
    public void Merged_cells_fill_down_and_errors_and_dates_are_named()
    {
        var read = Read(Bytes("untidy.xlsx"), Columns + "\nsheet = \"2024\"");
        Assert.Equal("007 007 C", string.Join(' ', read.Table!.Texts("plot")));
        Assert.Contains("line 4, height: \"#DIV/0!\" is not a number", $"{Assert.Single(read.Errors)}");
        Assert.Equal(("date-like text", 5), read.Warnings.Select(warning => (warning.Rule, warning.Line)).Single());
    }

    private static byte[] Bytes(string name) =>
        File.ReadAllBytes(Repository.PathOf($"tests/Ingest.Tests/Sheets/Workbooks/{name}"));
}
