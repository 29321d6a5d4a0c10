using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Cells;

/// <summary>Each case is one column of a tab-separated file, with bars between its cells.</summary>
public class EvidenceTests
{
    [Theory]
    [InlineData("real", "", "1.234|2.345|3.456|4,5|5.678", "1.234|2.345|3.456||5.678", "\"4,5\" has a decimal comma")]
    [InlineData("real", "", "4,5|1.234|2.345|3.456", "|1.234|2.345|3.456", "\"4,5\" has a decimal comma")]
    [InlineData("real", "", "1.234|4,5", "1234|4.5", "\"4,5\" alone shows")]
    [InlineData("real", "", "1.234|2.345|3.456|1.004,5", "1234|2345|3456|1004.5", null)]
    [InlineData("real", "", "1,234|2,345|0,5", "1.234|2.345|0.5", null)]
    [InlineData("real", "", "982000123456789012", "9.82000123456789E+17", "too many digits")]
    [InlineData("date", "", "5/3/2024|15/8/2024", "2024-03-05|2024-08-15", "\"15/8/2024\" alone shows")]
    [InlineData("date", "", "5/3/2024|5/13/2024|5/13/2024|5/13/2024", "2024-05-03|2024-05-13|2024-05-13|2024-05-13", null)]
    [InlineData("date", "", "13/5/2024|5/13/2024|5/13/2024", "|2024-05-13|2024-05-13", "\"13/5/2024\" has its day and month")]
    [InlineData("date", "", "7/16/65|16 Jul 05", "1965-07-16|2005-07-16", null)]
    [InlineData("date", "", "7/16/48|7/16/65", "1948-07-16|1965-07-16", "another century")]
    [InlineData("date", "min = 1920, max = 1990", "7/16/25|16-Jul-48", "1925-07-16|1948-07-16", null)]
    [InlineData("date", "", "24-05-13|24-05-14", "2013-05-24|2014-05-24", "could also have its year first")]
    [InlineData(
        "date",
        "min = 2020-01-01, max = 2024",
        "2024-12-31|2032-06-07",
        "2024-12-31|",
        "after the maximum of 2024-12-31"
    )]
    [InlineData("boolean", "", "TRUE|f|Yes|N|1|0|NA", "1|0|1|0|1|0|", null)]
    [InlineData("boolean", "", "Y|2", "1|", "is not TRUE or FALSE")]
    [InlineData("integer", "values = [0, 1]", "TRUE|n|1|F", "1|0|1|", "\"F\" is not a number")]
    [InlineData("time", "", "9:05|2:30 PM|1405|14h05|25:00", "09:05:00|14:30:00|14:05:00|14:05:00|", "not a time of day")]
    [InlineData("real", "unit = \"cm\", other_units = { mm = 0.1 }", "12 cm|3mm|7|2 m", "12|0.3|7|", "If \"m\" is a unit")]
    [InlineData("real", "below_limit = \"half\", above_limit = \"limit\"", "<0.1|> 50|3", "0.05|50|3", null)]
    [InlineData("real", "below_limit = \"missing\"", "<0.1|3", "|3", null)]
    [InlineData("real", "", "<0.1|3", "|3", "below_limit")]
    [InlineData("text", "", "9.82E+14|A", "9.82E+14|A", "turned into a number")]
    [InlineData("text", "", "A|#REF!", "A|", "\"#REF!\" is a spreadsheet's error")]
    [InlineData("text", "", "007|7", "007|7", "only in its leading zeros")]
    [InlineData("text", "", "NA|DM|", "|DM|", "not_missing")]
    [InlineData("text", "missing = [\"NA\"]", "NA|DM|", "|DM|", null)]
    [InlineData("text", "", "NA|leaning|", "|leaning|", null)]
    public void Cells_are_read_by_the_evidence_and_doubts_are_told(
        string type,
        string rules,
        string cells,
        string values,
        string? said
    )
    {
        var declaration = $"type = \"{type}\"{(rules.Length == 0 ? "" : ", ")}{rules}";
        var read = Read(File(cells), $$"""columns = { id = "text", v = { {{declaration}} } }""");
        Assert.Equal(values, string.Join('|', read.Table!.Texts("v")));
        var complaints = read.Errors.Concat(read.Warnings).ToList();
        Assert.Equal(said is null ? 0 : 1, complaints.Count);
        Assert.All(complaints, complaint => Assert.Contains(said!, complaint.Message));
    }

    [Theory]
    [InlineData("ymd", "2024-05-13|1998-12-01")]
    [InlineData("dmy", "2013-05-24|")]
    public void A_declared_order_leaves_no_doubt(string order, string values)
    {
        var read = Read(File("24-05-13|98-12-01"), $"date_order = \"{order}\"\ncolumns = {{ id = \"text\", v = \"date\" }}");
        Assert.Equal(values, string.Join('|', read.Table!.Texts("v")));
        Assert.Empty(read.Warnings);
    }

    private static string File(string cells) => "id\tv\n" + string.Concat(cells.Split('|').Select(cell => $"a\t{cell}\n"));
}
