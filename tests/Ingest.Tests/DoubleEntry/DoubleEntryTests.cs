using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.DoubleEntry;
using Quadrat.Ingest.Sources;
using Quadrat.Support;

namespace Quadrat.Ingest.Tests.DoubleEntry;

public class DoubleEntryTests
{
    private const string Source = """
        kind = "ingest"
        key = "tag"
        columns = { tag = "text", size = "real", note = "text" }
        """;

    private const string Pipeline = $"""
        [stage.one]
        files = "one.csv"
        {Source}
        [stage.two]
        files = "two.csv"
        {Source}
        [stage.typings]
        kind = "double_entry"
        first = "one"
        second = "two"
        disagreements = "warning"
        """;

    [Fact]
    public void Disagreements_are_found_by_key_whatever_the_order_and_spelling()
    {
        using var bench = Typings().Run(Pipeline);
        Assert.Equal(
            """
            row,column,first,second,first_line,second_line
            tag=b,size,2,20,3,2
            tag=b,note,,bent,3,2
            tag=c17,tag,c17,c71,4,4
            tag=d,(whole row),present,absent,5,
            tag=e,(whole row),absent,present,,5

            """,
            CsvText.Format(bench["typings"])
        );
        Assert.Equal([1, 1, 1], bench["typings.summary"].Numbers("disagreements"));
        Assert.Equal(5, bench.Findings.Count);
    }

    [Theory]
    [InlineData("one", "two")]
    [InlineData("two", "one")]
    public void Accepting_the_proposals_for_one_typing_makes_it_the_other(string wrong, string right)
    {
        using var bench = Typings().Run(Pipeline);
        var proposals = bench["typings.proposals"];
        var reasons = proposals.Texts("table").Select(table => table == wrong ? "As on the sheet" : null);
        bench.PipelineFile("corrections.csv", CsvText.Format(proposals.With(new TextColumn("reason", reasons)))).Run(Pipeline);
        Assert.Empty(bench.Findings);
        Assert.Equal(
            CsvText.Format(bench[right].WithoutPlaces().OrderBy("tag")),
            CsvText.Format(bench[wrong].WithoutPlaces().OrderBy("tag"))
        );
    }

    [Fact]
    public void A_typing_cannot_be_compared_with_itself()
    {
        using var bench = Typings();
        var mistake = Assert.Throws<PipelineException>(() =>
            bench.Plan(Pipeline.Replace("second = \"two\"", "second = \"one\""))
        );
        Assert.Contains("the first typing again", mistake.Message);
    }

    private static StageBench Typings() =>
        new StageBench(new IngestKind(), new DoubleEntryKind())
            .RawFile("one.csv", "tag,size,note\na,1.50,x\nb,2,\nc17,3,y\nd,4,z")
            .RawFile("two.csv", "size;tag;note\n20;b;bent\n1,5;a;x\n3;c71;y\n5,25;e;");
}
