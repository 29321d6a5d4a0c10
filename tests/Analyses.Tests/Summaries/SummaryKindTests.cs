using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Summaries;

/// <summary>Expected values are from R: t.test, wilcox.test, p.adjust and cor.test.</summary>
public sealed class SummaryKindTests : IDisposable
{
    private const string RankTests = """
        [stage.tests]
        kind = "rank_tests"
        data = "rates"
        value = "rate"
        between = "group"
        """;

    private static readonly double[] A = [2.1, 3.4, 1.9, 5.0, 4.2];
    private static readonly double[] B = [1.0, 2.9, 2.0, 3.1, 2.2];

    private readonly StageBench _bench = new StageBench(new MeansKind(), new RankTestsKind(), new CorrelationKind()).Given(
        "rates",
        new Table(
            new TextColumn("group", "aaaaaabbbbbcccc".Select(letter => $"{letter}")),
            new TextColumn("line", "12345654321".Select(letter => $"{letter}").Concat(new string?[4])),
            new NumberColumn("rate", (double[])[.. A, double.NaN, .. Enumerable.Reverse(B), 6.1, 5.5, 7.0, 4.9])
        )
    );

    [Fact]
    public void Means_leave_out_missing_values_and_say_so()
    {
        _bench.Run("[stage.means]\nkind = 'means'\ndata = 'rates'\nvalue = 'rate'\nby = 'group'\nkey = 'rate'");

        Assert.Equal(3.32, _bench.Results["rate.a"], 1e-12);
        Assert.Equal(1.664810194, _bench["means"].Numbers("lower")[0], 1e-6);
        Assert.Contains("1 of 15 rows", Assert.Single(_bench.Findings).Message);
    }

    [Fact]
    public void Levels_that_share_units_are_paired_and_others_are_not()
    {
        var tests = _bench.Run(RankTests + "\npair_by = 'line'")["tests"];

        Assert.Equal([1, 0, 0], tests.Numbers("paired"));
        Assert.Equal([0.125, 0.031746, 0.015873], tests.Numbers("p").Select(p => Math.Round(p, 6)));
        Assert.Equal([0.125, 0.063492, 0.047619], tests.Numbers("p_holm").Select(p => Math.Round(p, 6)));
        Assert.Equal([2.19888, -0.78505], tests.Numbers("upper")[..2].Select(upper => Math.Round(upper, 5)));
        Assert.Equal(0.125, _bench.Results["tests.a_vs_b.p"]);
    }

    [Fact]
    public void A_unit_with_two_rows_cannot_be_paired() =>
        Assert.Contains(
            "group a has two rows",
            Assert.Throws<PipelineException>(() => _bench.Run(RankTests + "\npair_by = 'group'")).Message
        );

    [Fact]
    public void A_correlation_has_Fishers_interval()
    {
        _bench
            .Given("rates", new Table(new NumberColumn("a", A), new NumberColumn("b", B)))
            .Run("[stage.r]\nkind = 'correlation'\ndata = 'rates'\nx = 'a'\ny = 'b'");

        Assert.Equal(
            [5, 0.74704, -0.39666, 0.98205, 0.8],
            _bench["r"].Columns.Select(c => Math.Round(_bench["r"].Numbers(c.Name)[0], 5))
        );
    }

    public void Dispose() => _bench.Dispose();
}
