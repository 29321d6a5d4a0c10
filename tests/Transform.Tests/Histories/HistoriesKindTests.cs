namespace Quadrat.Transform.Tests.Histories;

public class HistoriesKindTests
{
    private const string Toml = """
        [stage.histories]
        kind = "histories"
        data = "census"
        individual = ["plot", "tag"]
        site = "plot"
        time = "year"
        alive = "alive"
        measures = "size"

        """;

    [Fact]
    public void Faults_in_transitions_are_placed_at_their_rows()
    {
        using var bench = TransformBench.Over(
            "plot tag year size next alive size_next",
            [1, "sound", 2018, 10, 2019, 1, 12],
            [1, "sound", 2019, 12, 2021, 1, 13],
            [1, "sound", 2021, 13, 2022, null, null],
            [1, "revived", 2018, 10, 2019, 0, null],
            [1, "revived", 2021, 11, 2022, 0, null],
            [1, "miscopied", 2018, 10, 2019, 1, 12],
            [1, "miscopied", 2019, 21, 2021, 0, null],
            [1, "lost", 2018, 10, 2019, 1, 100],
            [1, "skipped", 2018, 10, 2019, 1, 10],
            [1, "skipped", 2021, 10, 2022, 1, 10],
            [1, "recruit", 2019, null, 2021, 1, 1],
            [1, "recruit", 2021, 1, 2022, 1, 2],
            [2, "plot ended", 2018, 10, 2019, 1, 10]
        );
        bench.Run(Toml + "next_time = \"next\"\nnext_measures = \"size_next\"");
        Assert.Equal(
            ["6 alive after death", "8 records of a visit disagree", "9 vanished", "9 implausible jump", "11 gap in a history"],
            bench.Findings.Select(finding => $"{finding.Line} {finding.Rule}")
        );
        Assert.Contains("is alive in 2021, but line 5 has it dead in 2019", bench.Findings[0].Message);
        Assert.Contains("measures 21 in 2019, but line 7 has 12", bench.Findings[1].Message);
    }

    [Fact]
    public void Rows_may_be_single_visits_in_any_order_and_each_check_has_its_severity()
    {
        using var bench = TransformBench.Over(
            "plot tag year alive size",
            [1, "a", "2024-05-01", 1, 4],
            [1, "a", "2022-05-01", 1, 3],
            [1, "a", "2023-05-01", 0, null],
            [1, "b", "2022-05-01", 1, 0.1],
            [1, "b", "2023-05-01", 1, 1],
            [1, "c", "2022-05-01", 1, 2],
            [1, "c", "2024-05-01", 1, 2]
        );
        bench.TryRun(Toml + "revived = \"error\"\ngap = \"allowed\"\njump_size = 5");
        Assert.Equal(
            ["2 Error alive after death", "6 Warning vanished"],
            bench.Findings.Select(finding => $"{finding.Line} {finding.Severity} {finding.Rule}")
        );
    }
}
