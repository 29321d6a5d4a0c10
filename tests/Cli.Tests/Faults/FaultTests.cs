using Microsoft.Data.Sqlite;

namespace Quadrat.Cli.Tests.Faults;

/// <summary>Whole processes that meet another run, damage, a moving input or a newer format.</summary>
public sealed class FaultTests : IDisposable
{
    private const string EndlessStage = """
        [stage.endless]
        kind = "sql"
        sql = "WITH RECURSIVE r(n) AS (SELECT count(*) FROM living UNION ALL SELECT n + 1 FROM r) SELECT max(n) AS n FROM r"
        """;

    private readonly SmallStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Fact]
    public void A_second_run_is_turned_away_and_an_interrupted_one_keeps_its_work()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        _study.AddToPipeline(EndlessStage);
        using var first = ChildProcess.Quadrat(_study.Root, "run");
        ChildProcess.WaitUntil(() => _study.Quadrat("status", "--json").Stages("cached").Contains("moss/living"));
        Process("run").Expect(4, "Another quadrat command is at work");

        first.Interrupt();
        first.Finish().Expect(1, "interrupted");
        _study.Edit(SmallStudy.PipelinePath, EndlessStage, "");
        Assert.DoesNotContain("moss/living", _study.Run());
    }

    [Fact]
    public void Damage_that_leaves_no_trace_in_size_or_time_is_found_on_reading_and_mended()
    {
        var reports = _study.Built().Checksums("reports");
        foreach (var file in Directory.GetFiles(_study.PathOf("data/derived/store/objects")))
        {
            var (bytes, written) = (File.ReadAllBytes(file), File.GetLastWriteTimeUtc(file));
            bytes[^1] ^= 1;
            File.WriteAllBytes(file, bytes);
            File.SetLastWriteTimeUtc(file, written);
        }

        Directory.Delete(_study.PathOf("reports"), recursive: true);
        Process("run").Expect(0, "A table in the store is damaged");
        Assert.Equal(reports, _study.Checksums("reports"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4096)]
    public void A_damaged_database_is_set_aside_and_rebuilt_with_its_history(int firstDamagedByte)
    {
        const string Everything = "SELECT (SELECT count(*) FROM quadrat_runs), sum(size) FROM moss_census";
        var before = _study.Built().Quadrat("query", Everything).Output;
        var bytes = File.ReadAllBytes(_study.Workspace.DatabasePath);
        bytes.AsSpan(firstDamagedByte).Fill(0x55);
        File.WriteAllBytes(_study.Workspace.DatabasePath, bytes);

        Process("query", Everything).Expect(1, "quadrat.db is damaged");
        Process("run").Expect(0, "quadrat.db was damaged", "Nothing to do");
        Assert.Equal(before, _study.Quadrat("query", Everything).Output);
        Assert.Equal(bytes, File.ReadAllBytes(_study.Workspace.DatabasePath + ".damaged"));
    }

    [Fact]
    public void A_newer_database_is_refused_untouched()
    {
        _study.Quadrat("check");
        using (var connection = new SqliteConnection($"Data Source={_study.Workspace.DatabasePath};Pooling=false"))
        using (var command = new SqliteCommand("PRAGMA user_version = 2", connection))
        {
            connection.Open();
            command.ExecuteNonQuery();
        }

        var before = _study.Checksums(".");
        _study.Try("run").Expect(2, "quadrat.db has format 2", "Update Quadrat");
        Assert.Equal(before, _study.Checksums("."));
    }

    [Fact]
    public void A_census_that_grows_during_a_run_is_named_and_read_afresh_next_time()
    {
        _study.Write(SmallStudy.CensusPath, SmallStudy.Census(2600));
        using var run = ChildProcess.Quadrat(_study.Root, "run", "census");
        using (
            var growing = new FileStream(
                _study.PathOf(SmallStudy.CensusPath),
                FileMode.Append,
                FileAccess.Write,
                FileShare.ReadWrite,
                0
            )
        )
        {
            for (; !run.HasEnded; Thread.Sleep(1))
            {
                growing.Write("\n"u8);
            }
        }

        run.Finish().Expect(1, "census_2003.csv changed during the run");
        Assert.Equal(["moss/census"], _study.Run("census"));
    }

    [Fact]
    public void Watch_runs_again_when_a_census_arrives()
    {
        using var watch = ChildProcess.Quadrat(_study.Root, "watch", "--settle", "1");
        ChildProcess.WaitUntil(() => File.Exists(_study.PathOf("reports/index.html")));
        _study.AddCensus(2004);
        ChildProcess.WaitUntil(() => _study.Results("moss")["rows.census"] == 120);
        Assert.False(watch.HasEnded);
    }

    [Fact]
    public void The_derived_folder_can_lie_elsewhere()
    {
        using var local = new Support.TemporaryFolder();
        using var run = new ChildProcess(
            _study.Root,
            [.. ChildProcess.QuadratWords, "check"],
            new Dictionary<string, string> { ["QUADRAT_DERIVED"] = local.Root }
        );
        run.Finish().Expect(0);
        Assert.True(File.Exists(local.PathOf("quadrat.db")));
        Assert.False(Directory.Exists(_study.PathOf("data/derived")));
    }

    private CommandResult Process(params string[] arguments) =>
        ChildProcess.Run(_study.Root, [.. ChildProcess.QuadratWords, .. arguments]);
}
