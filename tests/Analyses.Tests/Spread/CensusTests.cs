using Quadrat.Analyses.Spread;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Spread;

public sealed class CensusTests : IDisposable
{
    private const string Stages = """
        [stage.census]
        kind = "census"
        data = "sheet"
        generation = "generation"
        patches = 2

        [stage.front]
        kind = "front"
        data = "census"
        threshold = 10
        """;

    private readonly StageBench _bench = new(new CensusKind(), new FrontKind());

    [Fact]
    public void A_lost_landscape_is_left_out_but_an_extinct_one_counts()
    {
        Run("a 1 1 30", "a 1 2 12", "b 1 1 NA", "b 1 2 NA", "c 1 1 0", "c 1 2 0");

        Assert.Equal(1, _bench.Results["front.generation_1"]);
        Assert.Equal([15, 6], _bench["front.abundance"].Numbers("mean"));
        Assert.Equal("b", Assert.Single(_bench["census.lost"].Texts("landscape")));
    }

    [Theory]
    [InlineData("missing patch", 4, "b 1 1 5")]
    [InlineData("missing patch", 5, "b 1 1 5", "b 1 2 NA")]
    [InlineData("repeated census", 4, "a 1 2 7")]
    [InlineData("unknown patch", 4, "a 1 3 7")]
    public void A_faulty_census_is_named_by_line(string rule, int line, params string[] rows)
    {
        Run(["a 1 1 30", "a 1 2 12", .. rows]);

        var finding = Assert.Single(_bench.Findings);
        Assert.Equal((Severity.Error, rule, "sheet.csv", line), (finding.Severity, finding.Rule, finding.File, finding.Line));
        Assert.DoesNotContain("front", _bench.Ran);
    }

    [Fact]
    public void A_landscape_that_returns_after_being_lost_is_a_warning()
    {
        Run("a 1 1 30", "a 1 2 12", "a 2 1 NA", "a 2 2 NA", "a 3 1 9", "a 3 2 9");

        Assert.Contains(_bench.Findings, finding => finding is { Severity: Severity.Warning, Rule: "skipped census", Line: 6 });
    }

    public void Dispose() => _bench.Dispose();

    private void Run(params string[] rows)
    {
        var sheet = new TableBuilder("landscape", "generation", "patch", "count", Table.FileColumn, Table.LineColumn);
        foreach (var (i, cells) in rows.Select(row => row.Split(' ')).Index())
        {
            int? count = cells[3] == "NA" ? null : int.Parse(cells[3]);
            sheet.Add(cells[0], int.Parse(cells[1]), int.Parse(cells[2]), count, "sheet.csv", i + 2);
        }

        _bench.Given("sheet", sheet.Build()).TryRun(Stages);
    }
}
