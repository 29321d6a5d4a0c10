using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Support;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Tests.Running;

public sealed class CachingTests : IDisposable
{
    private const string Chain = """
        [stage.counts]
        kind = "read"
        [stage.sum]
        kind = "total"
        data = "counts"
        [stage.doubled]
        kind = "total"
        data = "sum"
        times = 2

        """;

    private readonly StageBench _bench = ToyKinds.Bench().RawFile("a.txt", "1,x\n2,y\n").Run(Chain);

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_first_run_does_everything_and_a_second_nothing()
    {
        Assert.Equal(["counts", "sum", "doubled"], _bench.Ran);
        Assert.Equal(6, _bench.Results["doubled"]);
        Assert.Empty(_bench.Run($"# A comment\n\n{Chain}").Ran);
    }

    [Fact]
    public void A_copied_workspace_stays_cached()
    {
        using var copy = ToyKinds.Bench();
        copy.CopyFrom(_bench.Root);
        Assert.Empty(copy.Run(Chain).Ran);
    }

    [Theory]
    [InlineData("2,y\n1,x\n", "counts")]
    [InlineData("1,x\n2,another note\n", "counts")]
    [InlineData("0,x\n3,y\n", "counts sum")]
    [InlineData("1,x\n3,y\n", "counts sum doubled")]
    public void A_change_goes_only_as_far_as_it_makes_a_difference(string file, string ran) =>
        Assert.Equal(ran.Split(' '), _bench.RawFile("a.txt", file).Run(Chain).Ran);

    [Fact]
    public void A_new_file_runs_only_its_own_piece() =>
        Assert.StartsWith("1 of 2 pieces: b.txt", _bench.RawFile("b.txt", "4,z\n").Run(Chain).Outcomes[0].Reason);

    [Fact]
    public void Going_back_to_earlier_settings_finds_their_outputs()
    {
        Assert.Equal(["doubled"], _bench.Run(Chain.Replace("times = 2", "times = 3")).Ran);
        Assert.Empty(_bench.Run(Chain).Ran);
    }

    [Fact]
    public void Status_names_the_cause_beforehand()
    {
        Assert.Equal(
            ["up to date", "setting times is new", "follows sum"],
            Reasons(Chain.Replace("data = \"counts\"", "data = \"counts\"\ntimes = 5"))
        );
        _bench.RawFile("a.txt", "7,x\n");
        Assert.Equal(["file data/raw/test/a.txt changed", "follows counts", "follows sum"], Reasons(Chain));
    }

    [Fact]
    public void Bad_data_fails_every_time_and_blocks_even_stages_that_do_not_read_it()
    {
        const string Unrelated = "[stage.apart]\nkind = \"total\"\ndata = \"other\"";
        _bench.RawFile("a.txt", "-1,x\n").Given("other", new TableBuilder("x").Add(1).Build());
        foreach (var _ in Enumerable.Range(0, 2))
        {
            var outcomes = _bench.TryRun(Chain + Unrelated).Outcomes.ToDictionary(outcome => outcome.Job.Stage);
            Assert.Equal(ExitCode.BadData, outcomes["counts"].ExitCode);
            Assert.All(["sum", "doubled", "apart"], stage => Assert.Equal(JobStatus.Blocked, outcomes[stage].Status));
        }
    }

    [Fact]
    public void A_damaged_entry_or_table_is_a_cache_miss()
    {
        foreach (var folder in new[] { "keys", "objects" })
        {
            foreach (var file in Directory.GetFiles(_bench.PathOf($"data/derived/store/{folder}")))
            {
                var bytes = File.ReadAllBytes(file);
                bytes[^2] ^= 1;
                File.WriteAllBytes(file, bytes);
                File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddSeconds(1));
            }

            Assert.Equal(["counts", "sum", "doubled"], _bench.Run(Chain).Ran);
            Assert.Equal(6, _bench.Results["doubled"]);
        }
    }

    [Fact]
    public void A_missing_column_is_placed_at_the_setting_that_names_its_table() =>
        Assert.Contains(
            "line 8, stage.doubled.data: In table \"sum\": There is no column \"y\"",
            Assert.Throws<PipelineException>(() => _bench.Run(Chain + "column = \"y\"")).Message
        );

    [Fact]
    public void An_empty_condition_skips_the_stage_and_all_that_reads_it()
    {
        _bench
            .Given("none", new TableBuilder("x").Build())
            .Run(Chain.Replace("data = \"counts\"", "data = \"counts\"\nonly_if = \"none\""));
        Assert.Equal(
            ["sum", "doubled"],
            _bench.Outcomes.Where(outcome => outcome.Entry!.Skipped).Select(outcome => outcome.Job.Stage)
        );
        Assert.Empty(_bench.Results);
    }

    [Fact]
    public void Nothing_is_kept_from_a_file_that_changed_while_it_was_read()
    {
        using var bench = ToyKinds.Bench(ToyKinds.Kind("slow", stage =>
            {
                var file = stage.Use(stage.RawFiles[0]);
                return _ =>
                {
                    File.AppendAllText(file.FullPath, "more");
                    return new StageOutput();
                };
            }));
        var failure = Assert.Throws<QuadratException>(() => bench.RawFile("a.txt", "").Run("[stage.a]\nkind = \"slow\""));
        Assert.Contains("data/raw/test/a.txt changed during the run", failure.Message);
        Assert.False(Directory.Exists(bench.PathOf("data/derived/store/keys")));
    }

    [Fact]
    public void After_one_piece_fails_the_others_are_not_started()
    {
        var started = 0;
        using var bench = ToyKinds.Bench(ToyKinds.Kind("doomed", stage =>
            {
                Array.ForEach(["a", "b", "c"], name =>
                    stage.Piece(name, _ => _ => throw new QuadratException($"Attempt {++started}."))
                );
                return _ => new StageOutput();
            }));
        Assert.Equal("Attempt 1.", bench.TryRun("[stage.a]\nkind = \"doomed\"").Outcomes.Single().Reason);
        Assert.Equal(1, started);
    }

    private IEnumerable<string> Reasons(string toml) =>
        _bench
            .Plan(toml)
            .Stages.Select(new StatusCheck(new Store(_bench.Workspace), new FileChecksums()).For)
            .Select(stage => stage.Reason);
}
