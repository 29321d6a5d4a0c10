namespace Quadrat.Cli.Tests.Commands;

/// <summary>A second release adds a year, drops one old row and revises another.</summary>
public sealed class HistoryTests : IDisposable
{
    private readonly SmallStudy _study = new SmallStudy().Built();
    private readonly SortedDictionary<string, string> _firstReport;
    private readonly double _firstSlope;

    public HistoryTests()
    {
        (_firstReport, _firstSlope) = (_study.Checksums("reports/moss/tables"), _study.Results("moss")["coef.growth.size"]);
        var lines = SmallStudy.Census(2004).Split('\n').ToList();
        lines[35] = lines[35].Replace("fine", "trampled");
        lines.RemoveAt(1);
        _study.Write("data/raw/moss/census_2004.csv", string.Join('\n', lines));
        _study.Run();
    }

    public void Dispose() => _study.Dispose();

    [Fact]
    public void Diff_counts_rows_by_year_and_leads_with_the_headline()
    {
        var diff = _study.Quadrat("diff", "--json").Json["pipelines"]![0]!;
        Assert.Equal(
            ["2001 +0 -1 ~0", "2002 +0 -0 ~1", "2004 +30 -0 ~0"],
            diff["rows"]!.AsArray().Select(row => $"{row!["period"]} +{row["added"]} -{row["removed"]} ~{row["revised"]}")
        );
        Assert.Equal(
            "tag=M5; year=2002: fine to trampled",
            diff["cells"]!.AsArray().Select(c => $"{c!["row"]}: {c["before"]} to {c["after"]}").Single()
        );
        var headline = diff["results"]![0]!;
        Assert.Equal("coef.growth.size", (string?)headline["key"]);
        Assert.Equal(
            (_study.Results("moss")["coef.growth.size"] - _firstSlope) / (double)headline["sd"]!,
            (double)headline["change_in_sd"]!,
            9
        );
        Assert.Equal(_study.Quadrat("diff", "1", "2").Output, _study.Quadrat("diff").Output);
        Assert.Contains("What changed", _study.Read("reports/moss/report.md"));
    }

    [Fact]
    public void A_run_with_nothing_to_do_is_not_history()
    {
        Assert.Empty(_study.Run());
        Assert.Equal(2, _study.Quadrat("history", "--json").Json["runs"]!.AsArray().Count);
        Assert.Equal("run\n1\n2\n", _study.Quadrat("query", "SELECT run FROM quadrat_runs").Output);
    }

    [Fact]
    public void A_kept_runs_report_can_be_rebuilt_until_gc_frees_it()
    {
        _study.Quadrat("gc");
        _study.Quadrat("history", "1", "--report");
        Assert.Equal(_firstReport.Values, _study.Checksums("reports/_runs/1/moss/tables").Values);

        Assert.True((long)_study.Quadrat("gc", "--keep", "1", "--json").Json["bytes"]! > 0);
        _study.Try("history", "1", "--report").Expect(1, "freed");
        _study.Try("diff", "1", "2").Expect(1, "freed the tables of run 1");
        Assert.Empty(_study.Run());
    }
}
