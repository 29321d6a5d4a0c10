namespace Quadrat.Cli.Tests.Commands;

public sealed class RunTests : IDisposable
{
    private readonly SmallStudy _study = new SmallStudy().Built();

    public void Dispose() => _study.Dispose();

    [Fact]
    public void A_second_run_changes_no_file()
    {
        var before = _study.Checksums(".");
        _study.Quadrat("run").Expect(0, "Nothing to do", "cached  moss/fit-growth");
        Assert.Equal(before, _study.Checksums("."));
    }

    [Fact]
    public void An_edit_that_keeps_the_files_size_and_time_is_still_seen()
    {
        var written = File.GetLastWriteTimeUtc(_study.PathOf(SmallStudy.CensusPath));
        _study.Edit(SmallStudy.CensusPath, "fine", "poor");
        File.SetLastWriteTimeUtc(_study.PathOf(SmallStudy.CensusPath), written);
        Assert.Contains("moss/census", _study.Run());
    }

    [Fact]
    public void A_moved_workspace_is_up_to_date()
    {
        using var moved = new TestWorkspace();
        moved.CopyFrom(_study.Root);
        Assert.Empty(moved.Run());
    }

    [Fact]
    public void A_re_sorted_census_with_edited_notes_refits_nothing()
    {
        var lines = SmallStudy.Census(2003).Replace("fine", "mossy").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        _study.Write(SmallStudy.CensusPath, string.Join('\n', lines.Skip(1).Reverse().Prepend(lines[0])));
        Assert.Equal(["moss/census", "moss/living", "moss/report"], _study.Run());
    }

    [Fact]
    public void A_changed_prior_reruns_its_fit_and_what_follows_as_status_foretold()
    {
        _study.Edit(SmallStudy.PipelinePath, "normal(1, 2)", "normal(0, 0.1)");
        _study
            .Quadrat("status")
            .Expect(0, "stale   moss/fit-growth: setting priors changed", "waiting moss/slope: follows fit-growth");
        Assert.Equal(["moss/fit-growth", "moss/slope", "moss/report"], _study.Run());
        _study.Quadrat("status").Expect(0, "moss: up to date.");
    }

    [Fact]
    public void Results_do_not_depend_on_the_number_of_processors()
    {
        using var serial = new SmallStudy();
        serial.Quadrat("run", "--jobs", "1");
        _study.Quadrat("run", "--jobs", "5", "--force");
        Assert.Equal(serial.Checksums("reports"), _study.Checksums("reports"));
    }

    [Fact]
    public void Force_runs_the_named_stage_alone() => Assert.Equal(["moss/fit-growth"], _study.Run("fit-growth", "--force"));

    [Fact]
    public void Deleted_reports_and_database_come_back_from_the_store()
    {
        var reports = _study.Checksums("reports");
        Directory.Delete(_study.PathOf("reports"), recursive: true);
        File.Delete(_study.PathOf("data/derived/quadrat.db"));
        Assert.Empty(_study.Run());
        Assert.Equal(reports, _study.Checksums("reports"));
        Assert.Equal("n\n90\n", _study.Quadrat("query", "SELECT count(*) AS n FROM moss_census").Output);
    }

    [Fact]
    public void A_failed_run_leaves_the_last_report_whole_and_marked_until_it_is_mended()
    {
        var (good, results) = (_study.Checksums("reports"), _study.Read("reports/moss/results.json"));
        _study.Write(SmallStudy.CensusPath, SmallStudy.Census(2003) + "M1,2004,tall,1,2,fine\n");
        var failed = _study.Try("run", "--json").Expect(3, "census_2003.csv line 92, size", "census_2003.csv line 92, alive");
        Assert.Equal(["moss/census"], failed.Stages("failed"));
        Assert.Contains("moss/fit-survival", failed.Stages("blocked"));
        Assert.Equal(results, _study.Read("reports/moss/results.json"));
        Assert.All(["moss/report.html", "moss/report.md", "index.html"], page =>
            Assert.Contains("The last run failed at census", _study.Read($"reports/{page}"))
        );
        Assert.All(["html", "md", "csv"], type => Assert.Contains("tall", _study.Read($"reports/moss/findings.{type}")));

        _study.Write(SmallStudy.CensusPath, SmallStudy.Census(2003));
        Assert.Empty(_study.Run());
        Assert.Equal(good, _study.Checksums("reports"));
    }

    [Fact]
    public void A_mistake_in_the_pipeline_file_marks_the_report_too()
    {
        _study.Edit(SmallStudy.PipelinePath, "family =", "famly =");
        _study.Try("run").Expect(2, "pipelines/moss.toml line 31, stage.fit-survival.famly", "Did you mean \"family\"?");
        Assert.Contains("famly", _study.Read("reports/moss/STALE.txt"));
    }

    [Fact]
    public void A_removed_stage_leaves_the_database()
    {
        _study.Edit(SmallStudy.PipelinePath, "[stage.slope]", "[stage.gradient]");
        _study.Run();
        _study.Quadrat("query", "SELECT * FROM moss_gradient");
        _study.Try("query", "SELECT * FROM moss_slope").Expect(2, "no such table");
    }

    [Fact]
    public void Markup_quotes_and_SQL_in_data_and_file_names_stay_text()
    {
        const string Awkward = "<script>x</script> '); DROP TABLE moss_census; --";
        _study.Write("data/raw/moss/census_2004 '&amp; [x](y).csv", SmallStudy.Census(2004).Replace("M7,", $"{Awkward},"));
        _study.Edit(SmallStudy.PipelinePath, "alive ~ size", "alive ~ size + (1 | tag)");
        _study.Edit(SmallStudy.PipelinePath, "Moss cushions", "<script>y</script>");
        _study.Run();
        Assert.Equal(
            Awkward,
            (string?)_study.Quadrat("query", "--json", "SELECT min(tag) AS tag FROM moss_census").Json["rows"]![0]!["tag"]
        );
        Assert.All(["moss/report.html", "index.html"], page => Assert.DoesNotContain("<script", _study.Read($"reports/{page}")));
        Assert.Contains("&amp;amp; [x](y).csv", _study.Read("reports/moss/report.html"));
    }
}
