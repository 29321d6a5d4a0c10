using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Cells;

/// <summary>Cells that can be read, but hardly as they were meant. Each case has bars between its cells.</summary>
public class OddCellTests
{
    [Theory]
    [InlineData("date", "2020-05-13|0202-05-14", 3)]
    [InlineData("date", "13/05/2020|14/05/2020|15/05/2202", 4)]
    [InlineData("date", "1899-12-30|2020-05-13", 2)]
    [InlineData("date", "1851-07-01|2100-01-01", null)]
    [InlineData("real", "0.125|2.5|3.25|4,567|0.75|1.5", 5)]
    [InlineData("real", "0.125|2.5|870.25|4,567|0.75|1.5", null)]
    public void The_odd_cell_gets_a_warning(string type, string cells, int? line)
    {
        var read = ReadColumn(type, cells);
        Assert.Empty(read.Errors);
        Assert.Equal(line, read.Warnings.SingleOrDefault()?.Line);
    }

    [Fact]
    public void True_and_false_are_read_in_a_spreadsheets_own_language() =>
        Assert.Equal([1, 0, 1, 0, 1, 0], ReadColumn("boolean", "WAHR|FALSCH|VRAI|FAUX|ja|nein").Table!.Numbers("x"));

    private static Ingested ReadColumn(string type, string cells) =>
        Read($"tag\tx\na\t{cells.Replace("|", "\na\t")}", $"columns = {{ tag = \"text\", x = \"{type}\" }}");
}
