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

    [Theory]
    [InlineData("")]
    [InlineData("patches = 6")]
    public void Absent_patches_are_empty_when_the_stage_is_told_so(string length)
    {
        RunOnOccupied(length, "a 0 1 30", "a 1 3 12", "a 2 2 40", "a 2 6 10", "b 0 1 30", "b 1 1 0", "b 2 1 NA");

        Assert.Equal([1, 1.5, 6], _bench["front"].Numbers("mean"));
        Assert.Equal([0, 0, 6, 0, 0, 0], _bench["front.abundance"].Numbers("mean")[6..12]);
        Assert.Equal(2.5, _bench.Results["front.speed"], 1e-12);
        Assert.Empty(_bench.Findings);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("patches = 3", 2)]
    public void Only_a_stated_length_ends_the_spread(string length, double speed)
    {
        RunOnOccupied(length, "a 0 1 30", "a 1 3 12", "a 2 3 40");

        Assert.Equal(speed, _bench.Results["front.speed"], 1e-12);
    }

    [Theory]
    [InlineData("census without rows", "b 0 1 30")]
    [InlineData("unknown patch", "a 1 0 5")]
    [InlineData("repeated census", "a 1 2 5")]
    public void A_sheet_of_occupied_patches_is_still_checked(string rule, string row)
    {
        RunOnOccupied("", "a 0 1 30", "a 1 2 12", row);

        var failures = _bench.Outcomes.Select(outcome => outcome.Failure).OfType<BadDataException>();
        Assert.Equal(rule, Assert.Single(_bench.Findings.Concat(failures.SelectMany(failure => failure.Findings))).Rule);
    }

    public void Dispose() => _bench.Dispose();

    private void Run(params string[] rows) => Give(rows).TryRun(Stages);

    private void RunOnOccupied(string length, params string[] rows) =>
        Give(rows)
            .TryRun(
                $"""
                [stage.front]
                kind = "front"
                data = "sheet"
                threshold = 10
                absent_patches = "empty"
                {length}
                """
            );

    private StageBench Give(string[] rows)
    {
        var sheet = new TableBuilder("landscape", "generation", "patch", "count", Table.FileColumn, Table.LineColumn);
        foreach (var (i, cells) in rows.Select(row => row.Split(' ')).Index())
        {
            int? count = cells[3] == "NA" ? null : int.Parse(cells[3]);
            sheet.Add(cells[0], int.Parse(cells[1]), int.Parse(cells[2]), count, "sheet.csv", i + 2);
        }

        return _bench.Given("sheet", sheet.Build());
    }
}
