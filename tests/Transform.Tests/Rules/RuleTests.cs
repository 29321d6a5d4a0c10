using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Transform.Tests.Rules;

public sealed class RuleTests : IDisposable
{
    private readonly StageBench _bench = TransformBench.Over(
        "plot good buds",
        [null, 1, 1],
        ["a", 2, null],
        ["a", null, null],
        ["b", 5, 3]
    );

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Cleaning_rules_apply_in_order_and_account_for_every_row()
    {
        _bench.Run(
            """
            [stage.clean]
            kind = "sql"
            data = "census"
            rules = [
              { name = "No plot", where = "plot IS NULL -- a comment", drop = true },
              { name = "Guessed", where = "buds IS NULL AND good > 0", set = { buds = "good * 1.25", plot = "plot || '?'" } },
              { name = "Most", where = "buds = (SELECT max(buds) FROM this)" },
            ]
            complete = ["buds"]
            columns = ["plot", "buds"]
            """
        );
        Assert.Equal("plot,buds,_file,_line\na?,2.5,census.csv,3\nb,3,census.csv,5\n", CsvText.Format(_bench["clean"]));
        Assert.Equal(
            "rule,action,rows,left\nNo plot,dropped,1,3\nGuessed,changed,1,3\nMost,counted,1,3\nMissing buds,dropped,1,2\n",
            CsvText.Format(_bench["clean.rules"])
        );
        Assert.Equal([2, 3, 5, 4], _bench["clean.touched"].Numbers("line"));
    }

    [Fact]
    public void A_check_lists_every_faulty_row_and_an_error_fails_the_stage()
    {
        _bench.TryRun(
            """
            [stage.check]
            kind = "check"
            data = "census"
            rules = [
              { name = "Too many", where = "good > buds", column = "good", message = "Count again.", show = ["good", "buds"] },
              { name = "Not counted", where = "buds IS NULL", severity = "warning" },
            ]
            """
        );
        Assert.Equal(
            [
                "census.csv line 3: Not counted.",
                "census.csv line 4: Not counted.",
                "census.csv line 5, good: Count again. (good = 5, buds = 3)",
            ],
            _bench.Findings.Select(finding => $"{finding}")
        );
        Assert.Contains(_bench.Outcomes, outcome => outcome.Failure is BadDataException { Findings.Count: 1 });
    }

    [Fact]
    public void A_mistake_in_a_rule_is_placed_at_its_line()
    {
        var mistake = Assert.Throws<PipelineException>(() =>
            _bench.Run(
                """
                [stage.check]
                kind = "check"
                data = "census"
                [[stage.check.rules]]
                name = "Too many"
                where = "goood > buds"
                """
            )
        );
        Assert.Equal(
            "pipelines/test.toml line 6, stage.check.rules[1].where: There is no column \"goood\". " + "Did you mean \"good\"?",
            mistake.Message
        );
    }
}
