using Quadrat.Analyses.Summaries;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Summaries;

public sealed class MissingLevelTests
{
    [Theory]
    [InlineData("kind = 'rank_tests'\nvalue = 'germinated'\nbetween = 'soil'", 1)]
    [InlineData("kind = 'log_odds'\nfactor = 'soil'\nreference = 'clay'\nsuccesses = 'germinated'\ntrials = 'sown'", 2)]
    public void Rows_without_a_level_are_left_out_and_make_no_level_of_their_own(string settings, int rows)
    {
        var trays = new TableBuilder("soil", "germinated", "sown").Add("clay", 2, 9).Add("sand", 5, 9).Add(null, 7, 9);
        using var bench = new StageBench(new RankTestsKind(), new LogOddsKind()).Given("trays", trays.Build());

        bench.Run($"[stage.test]\ndata = 'trays'\n{settings}");

        Assert.Equal(rows, bench["test"].RowCount);
        Assert.EndsWith("or soil.", Assert.Single(bench.Findings).Message);
    }
}
