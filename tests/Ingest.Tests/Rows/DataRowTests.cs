using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Rows;

/// <summary>Each case gives the rows under the header tag,h,w with bars between them.</summary>
public class DataRowTests
{
    private const string Settings = """columns = { tag = "text", h = "real", w = "real" }""";

    [Theory]
    [InlineData("a,1,5|b,2,6|Total,3,11|Mean,1.5,5.5|SD,0.71,0.71|n,2,2", "a b")]
    [InlineData("a,1,5|b,2,6|Plot 1 total,3,11|c,4,1|Plot 2 total,4,1|Grand total,7,12", "a b c")]
    [InlineData("a,1,5|b,2,6|Total,99,99", "a b")]
    [InlineData("a,1,5|b,2,6|c,4,1|,7,12", "a b c")]
    [InlineData("a,1,5|b,2,6|Total,3|* Measured late, after rain", "a b")]
    [InlineData("a,1,5|# plot 2, north side, starts|#skipped|b,2,6", "a b")]
    [InlineData("a,1,5||Typed from the field sheets,,|Source: the warden,,", "a")]
    [InlineData("a,1,5|b,2,6|Gesamtsumme,3,11|Durchschnitt,1.5,5.5", "a b")]
    [InlineData("a,1,5|b,2,6|Итого,3,11", "a b")]
    [InlineData("a,1,5|b,2,6|c,4,1|All plots,7,12", "a b c")]
    [InlineData("a,1,5|n = 1,,|Entered by JS,,|© 2020 Park,,|1 measured after the first rain,,", "a")]
    [InlineData("a,1,5|b,2,6|c,6,1|Max,6,6|Min,1,1|Mean,3,4", "a b c")]
    [InlineData("a,1,5|b,2,6|c,6,1|n,3,3|Mean,3,4|SD,2.6,2.6", "a b c")]
    [InlineData("a,1,5|b,2,6|c,6,1|Minimum,1,1|Maximum,6,6|SD,2.6,2.6", "a b c")]
    [InlineData("a,1,5|b,2,6|c,6,1|Max,6,6|Min,1,1|Mean,3,4|d,8,7|e,9,9|Max,9,9|Min,8,7|Mean,8.5,8", "a b c d e")]
    [InlineData("a,1,5|b,2,6|Sum of all,3,11", "a b")]
    [InlineData("code,cm,g|a,1,5", "a")]
    [InlineData(",(cm),(g)|,Avg,Smp|a,1,5", "a")]
    public void What_is_not_data_is_left_out_and_listed(string rows, string kept)
    {
        var read = Read("tag,h,w\n" + rows.Replace('|', '\n'), Settings);
        Assert.Equal(kept, string.Join(' ', read.Table!.Texts("tag")));
        Assert.All(read.Findings, finding => Assert.Equal("row left out", finding.Rule));
        Assert.Equal(rows.Split('|').Count(row => row.Length > 0) - read.Table.RowCount, read.Findings.Count);
    }

    [Theory]
    [InlineData("#12,1,5|#13,,|# 14,2,6", 0)]
    [InlineData("Spr,1,5|Win,2,6|Sum,4,4", 0)]
    [InlineData("Bo,1,5|Al,2,6|Max,2,6|SE,1,1", 0)]
    [InlineData("a,1,5|Quercus robur subsp. robur,,", 0)]
    [InlineData("Poa annua var. annua L.,,|a,1,5|Carex nigra (L.) Rchb.,,", 0)]
    [InlineData("Alta,1,5|Baja,2,6|Sur,1,1|Media,4,4|All,2,2", 0)]
    [InlineData("a,1,5|b,2,6|c,4,1|Toplam,7,12", 1)]
    [InlineData("Herb,1,5|Shrub,2,6|Total,2.5,9|Herb,1,1|Total,4,4", 1)]
    [InlineData("a,1,5|b,2,6|c,6,1|Max,6,6|Min,1,1", 2)]
    [InlineData("a,1,5|b,2,6|c,6,1|Max,6,6", 1)]
    [InlineData("a,1,5|b,2,6|c,6,1|Max,6,6|d,3,3", 0)]
    [InlineData("a,1,5|b,2,6|c,6,1|Max,4,4|Min,2,2", 0)]
    [InlineData("a,1,5|b,2,6|Sum of all,2,9", 1)]
    [InlineData("a,1,5|END,,", 1)]
    [InlineData("a,1,5|--EOF--,,", 1)]
    [InlineData("START,1,5|END,,|b,2,6|END,3,3", 0)]
    [InlineData("A1,dead,dead|A2,4,5", 2)]
    [InlineData("oak,dead,gone|ash,4,5", 2)]
    [InlineData("oak,D,D|ash,4,5", 2)]
    [InlineData("oak,no plant,no plant|ash,4,5", 2)]
    public void A_real_row_is_never_dropped(string rows, int findings)
    {
        var read = Read("tag,h,w\n" + rows.Replace('|', '\n'), Settings);
        Assert.Equal(rows.Split('|').Length, read.Table!.RowCount);
        Assert.Equal(findings, read.Findings.Count);
    }

    [Theory]
    [InlineData("""columns = { plot = "integer", h = "real" }""")]
    [InlineData("""columns = { h = "real" }""")]
    public void A_total_is_found_whatever_is_declared_of_its_labels_column(string settings)
    {
        var read = Read("plot,h\n1,2\n1,3\nTotal,5\n2,7", settings);
        Assert.Equal([2, 3, 7], read.Table!.Numbers("h"));
        Assert.Equal("row left out", Assert.Single(read.Errors.Concat(read.Warnings)).Rule);
    }

    [Theory]
    [InlineData("Total,15,18", 1)]
    [InlineData("Mean,3,4", 2)]
    public void A_lone_Max_above_a_summary_is_kept(string summary, int warnings)
    {
        var read = Read($"tag,h,w\na,1,5\nb,2,6\nc,6,1\nMax,6,6\n{summary}", Settings);
        Assert.Equal("a b c Max", string.Join(' ', read.Table!.Texts("tag")));
        Assert.Equal(warnings, read.Warnings.Count());
    }

    [Fact]
    public void An_end_mark_under_numbers_is_left_out()
    {
        var read = Read("plot,h\n1,2\n1,3\nEND,", """columns = { plot = "integer", h = "real" }""");
        Assert.Equal([2, 3], read.Table!.Numbers("h"));
        Assert.Equal("row left out", Assert.Single(read.Findings).Rule);
    }

    [Fact]
    public void A_column_of_totals_in_a_wide_file_is_reported()
    {
        const string Wide = """
            columns.species = "text"
            columns.plot = { type = "text", from = "heading" }
            columns.n = { type = "real", header = "*" }
            """;
        Assert.Equal("Total", Assert.Single(Read("species,A,B,Total\nx,1,2,3", Wide).Warnings).Column);
    }

    [Fact]
    public void Totals_that_are_data_can_be_kept()
    {
        var read = Read("tag,h,w\na,1,5\nb,2,6\nTotal,3,11", Settings + "\nkeep_totals = true");
        Assert.Equal(3, read.Table!.RowCount);
        Assert.Empty(read.Findings);
    }

    [Fact]
    public void A_loggers_rows_of_units_are_no_cause_for_a_warning()
    {
        var read = Read(
            "\"TOA5\",\"st\",\"CR1000\",\"1\"\n\"TIMESTAMP\",\"RECORD\",\"AirT\"\n\"TS\",\"RN\",\"Deg C\"\n\"\",\"\",\"Avg\"\n"
                + "\"2024-01-31 23:00:00\",1,2.5\n",
            """columns = { timestamp = "datetime", AirT = "real" }"""
        );
        Assert.Equal("timestamp,AirT\n2024-01-31 23:00:00,2.5\n", read.Csv);
        Assert.Empty(read.Errors.Concat(read.Warnings));
    }

    [Theory]
    [InlineData("a,1,5|\"b,2,6|c,3,7|dé,4,8")]
    [InlineData("a,1,5|\"b,2,6|\"c, north\",3,7|dé,4,8")]
    [InlineData("a,1,5|\",2,6|\",3,7|dé,4,8")]
    public void The_rows_below_a_stray_quote_are_not_lost(string rows)
    {
        var read = Read("tag,h,w\r\n" + rows.Replace("|", "\r\n") + "\r\n", Settings + "\nbad_rows = \"warning\"");
        Assert.Equal([1, 2, 3, 4], read.Table!.Numbers("h"));
        Assert.Equal([2, 3, 4, 5], read.Table.Numbers("_line"));
        Assert.Equal("dé", read.Table["tag"].Text(3));
        Assert.Equal(3, Assert.Single(read.Warnings).Line);
    }

    [Fact]
    public void Misshapen_rows_can_be_kept_with_a_warning()
    {
        var read = Read("tag,h,w\na,1,\nb,2\nc,3,4,5", Settings + "\nbad_rows = \"warning\"");
        Assert.Equal("tag,h,w\na,1,\nb,2,\nc,3,4\n", read.Csv);
        Assert.Equal([3, 4], read.Warnings.Select(warning => warning.Line));
    }
}
