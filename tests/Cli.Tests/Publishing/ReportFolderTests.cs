namespace Quadrat.Cli.Tests.Publishing;

/// <summary>What <c>status</c> and <c>run</c> know of the files under <c>reports/</c>.</summary>
public sealed class ReportFolderTests : IDisposable
{
    private const string Table = "reports/p/tables/input-files.csv";

    private readonly TinyStudy _study = new TinyStudy().Built();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData(null, "reports/p/results.json is missing")]
    [InlineData("{}", "reports/p/results.json differs from the current report")]
    public void A_deleted_or_edited_file_is_named_and_put_back(string? content, string fault)
    {
        var before = _study.Checksums("reports");
        File.Delete(_study.PathOf("reports/p/results.json"));
        if (content is not null)
        {
            _study.Write("reports/p/results.json", content);
        }

        Assert.DoesNotContain("up to date", _study.Quadrat("status").Expect(0, fault).Output);
        Assert.Equal(["p/report"], _study.Quadrat("status", "--json").Stages("stale"));
        Assert.DoesNotContain("Nothing to do", _study.Quadrat("run").Expect(0, fault).Output);
        Assert.Equal(before, _study.Checksums("reports"));
        _study.Quadrat("status").Expect(0, "p: up to date.");
    }

    [Fact]
    public void A_deleted_index_is_named()
    {
        File.Delete(_study.PathOf("reports/index.html"));
        _study.Quadrat("status").Expect(0, "reports/index.html is missing");
    }

    [Fact]
    public void Another_profiles_numbers_are_not_up_to_date()
    {
        // After one run of each after the other, every stage and report of both profiles is in the store.
        _study.Run("--profile", "paper");
        _study.Run();
        _study.Run("--profile", "paper");
        Assert.Equal(9, _study.Total);
        _study.Quadrat("status").Expect(0, "holds the numbers of profile paper", "lacks the current tables of total");
        _study.Quadrat("status", "--profile", "paper").Expect(0, "p: up to date.");

        Assert.Empty(_study.Run());
        Assert.Equal(3, _study.Total);
        Assert.Equal(["3"], _study.Rows("SELECT value FROM quadrat_results"));
    }

    [Fact]
    public void A_data_check_or_a_copy_of_the_workspace_outdates_nothing()
    {
        _study.Quadrat("check");
        using var copy = new TestWorkspace();
        copy.CopyFrom(_study.Root);
        Assert.Equal("p: up to date.", copy.Quadrat("status").Output.Trim());
    }

    [Fact]
    public void A_removed_pipelines_report_is_marked_until_it_comes_back()
    {
        var before = _study.Checksums("reports/p");
        File.Move(_study.PathOf(TinyStudy.PipelinePath), _study.PathOf("pipelines/q.toml"));
        _study.Write("data/raw/q/counts.csv", TinyStudy.Data);
        _study.Quadrat("status").Expect(0, "reports/p is the report of a pipeline that was removed");
        _study.Quadrat("run").Expect(0, "reports/p is now marked stale");
        Assert.All(["STALE.txt", "report.md", "report.html"], page =>
            Assert.Contains("removed", _study.Read($"reports/p/{page}"))
        );
        Assert.Equal(["q"], _study.Rows("SELECT DISTINCT pipeline FROM quadrat_tables"));

        _study.Write(TinyStudy.PipelinePath, TinyStudy.Pipeline);
        _study.Run();
        Assert.Equal(before, _study.Checksums("reports/p"));
    }

    [Fact]
    public void A_file_that_is_held_open_stops_only_itself()
    {
        var old = _study.Read(Table);
        _study.AddRow();
        using (_study.HoldOpen(Table))
        {
            var run = _study.Try("run", "--json").Expect(1, $"{Table} is out of date");
            Assert.Equal(Table, (string?)run.Json["not_replaced"]![0]);
            Assert.Equal(8, _study.Total);
            Assert.Equal(["4"], _study.Rows("SELECT count(*) FROM p_counts"));
            _study.Quadrat("status").Expect(0, Table);
        }

        Assert.Equal(old, _study.Read(Table));
        Assert.Empty(_study.Run());
        Assert.NotEqual(old, _study.Read(Table));
    }

    [Fact]
    public void An_open_file_that_needs_no_change_stops_nothing()
    {
        _study.Edit(TinyStudy.PipelinePath, "plots = 2", "plots = 5");
        using var open = _study.HoldOpen(Table);
        _study.Run();
        Assert.Equal(1, _study.Total);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Quadrats_old_files_are_deleted_and_the_users_own_are_not(bool hasList)
    {
        _study.Write("pipelines/p/report.md", """{{ stages.counts.table | table: name: "old", caption: "Counts." }}""");
        _study.Run();
        Assert.True(File.Exists(_study.PathOf("reports/p/tables/old.csv")));
        string[] own = ["reports/p/tables/notes.csv", "reports/p/figures/sketch.svg", "reports/p/letter.txt"];
        Array.ForEach(own, name => _study.Write(name, "mine"));
        if (!hasList)
        {
            File.Delete(_study.PathOf("reports/.p.quadrat-files"));
        }

        _study.Edit("pipelines/p/report.md", "old", "new");
        _study.Run();
        Assert.False(File.Exists(_study.PathOf("reports/p/tables/old.csv")));
        Assert.All(own, name => Assert.Equal("mine", _study.Read(name)));
    }
}
