namespace Quadrat.Cli.Tests.Cluster;

/// <summary>Against the real one-node Slurm of <c>tests/scripts/with-slurm</c>, whose partition "closed" never starts a job.</summary>
[Trait("Category", "System")]
public sealed class SlurmTests : IDisposable
{
    private const string Waiting = "[stage.fit-growth.slurm]\npartition = \"closed\"";
    private const string GrowthJob = "--name=quadrat-moss-fit-growth";

    private readonly SmallStudy _study;

    public SlurmTests()
    {
        Assert.SkipUnless(Environment.GetEnvironmentVariable("QUADRAT_TEST_SLURM") == "1", "Run under tests/scripts/with-slurm.");
        _study = new SmallStudy();
    }

    public void Dispose() => _study.Dispose();

    [Fact]
    public void A_cluster_run_gives_the_bytes_of_a_local_one()
    {
        using var local = new SmallStudy();
        foreach (var study in new[] { local, _study })
        {
            study.Write("pipelines/epidemic.toml", EventSystemInPieces.Toml);
        }

        Assert.Equal(local.Run(), Submit("--json").Finish().Expect(0).Stages("ran"));
        Assert.Equal(local.Checksums("reports"), _study.Checksums("reports"));
        Assert.Contains("quadrat-epidemic-", Slurm("squeue", "--states=COMPLETED", "--format=%j"));
    }

    [Fact]
    public void Settings_reach_the_job_and_a_cancelled_job_is_reported()
    {
        _study.Write("quadrat.toml", "[slurm]\npartition = \"main\"\ntime = \"7\"\nmemory = \"900M\"");
        _study.AddToPipeline(Waiting);
        using var run = Submit("fit-growth");
        var job = QueuedGrowthJob();
        Assert.Equal("closed 7:00 900M", Slurm("squeue", "--noheader", $"--jobs={job}", "--format=%P %l %m"));
        Slurm("scancel", job);
        run.Finish().Expect(1, $"Slurm job {job} was cancelled", "log.txt");
    }

    [Fact]
    public void An_interrupt_cancels_what_was_submitted()
    {
        _study.AddToPipeline(Waiting);
        using var run = Submit("fit-growth");
        var job = QueuedGrowthJob();
        run.Interrupt();
        run.Finish().Expect(1, "interrupted");
        Assert.Equal("CANCELLED", Slurm("squeue", "--noheader", "--states=all", $"--jobs={job}", "--format=%T"));
    }

    [Fact]
    public void A_job_outlives_its_coordinator_without_a_database_and_its_work_is_kept()
    {
        _study.AddToPipeline(Waiting);
        string job;
        using (Submit("fit-growth"))
        {
            job = QueuedGrowthJob();
        }

        Slurm("scontrol", "update", $"JobId={job}", "Partition=main");
        ChildProcess.WaitUntil(() => Slurm("squeue", "--noheader", GrowthJob).Length == 0);
        Assert.False(File.Exists(_study.Workspace.DatabasePath));
        Assert.Empty(Submit("fit-growth", "--json").Finish().Expect(0).Stages("ran"));
    }

    [Fact]
    public void A_restarted_coordinator_waits_for_the_job_that_is_still_queued()
    {
        _study.AddToPipeline(Waiting);
        string job;
        using (Submit("fit-growth"))
        {
            job = QueuedGrowthJob();
            ChildProcess.WaitUntil(() => Directory.EnumerateFiles(_study.Root, "slurm-id", SearchOption.AllDirectories).Any());
        }

        // A second submission would wait in the closed partition for ever.
        using var restarted = Submit("fit-growth");
        Thread.Sleep(TimeSpan.FromSeconds(3));
        Slurm("scontrol", "update", $"JobId={job}", "Partition=main");
        restarted.Finish().Expect(0);
        Assert.Empty(Slurm("squeue", "--noheader", GrowthJob));
    }

    [Fact]
    public void A_failed_job_is_reported_with_its_cause_and_log()
    {
        _study.Edit(SmallStudy.PipelinePath, "WHERE alive", "WHERE alvie");
        Submit().Finish().Expect(2, "alvie", "Slurm job", "log.txt");
        Assert.Contains(
            "alvie",
            File.ReadAllText(Directory.GetFiles(_study.Root, "log.txt", SearchOption.AllDirectories).Single())
        );
    }

    [Fact]
    public void A_job_that_times_out_is_reported_with_its_log()
    {
        _study.AddToPipeline(
            "[stage.endless]\nkind = \"sql\"\nsql = \"WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT max(n) FROM r\""
        );
        using var run = Submit("endless");
        var job = "";
        ChildProcess.WaitUntil(() =>
            (job = Slurm("squeue", "--noheader", "--name=quadrat-moss-endless", "--states=RUNNING", "--format=%i")).Length > 0
        );
        Slurm("scontrol", "update", $"JobId={job}", "EndTime=now+1");
        run.Finish().Expect(1, $"Slurm job {job} timed out", "DUE TO TIME LIMIT");
    }

    [Fact]
    public void A_script_runs_on_a_node_only_with_the_permission_of_the_command()
    {
        Support.Interpreters.Require("node.R");
        _study.AddToPipeline("[stage.node]\nkind = \"script\"\nfile = \"node.R\"\ntables = \"job\"");
        _study.Write("pipelines/moss/node.R", "give_table('job', data.frame(name = Sys.getenv('SLURM_JOB_NAME')))");
        Submit("node").Finish().Expect(2, "--allow-scripts");
        Submit("node", "--allow-scripts").Finish().Expect(0);
        _study.Quadrat("query", "SELECT name FROM moss_node_job").Expect(0, "quadrat-moss-node");
    }

    private static string Slurm(params string[] words) => ChildProcess.Run(".", words).Expect(0).Output.Trim();

    private static string QueuedGrowthJob()
    {
        var job = "";
        ChildProcess.WaitUntil(() => (job = Slurm("squeue", "--noheader", GrowthJob, "--format=%i")).Length > 0);
        return job;
    }

    private ChildProcess Submit(params string[] arguments) =>
        ChildProcess.Quadrat(_study.Root, ["run", "--executor", "slurm", .. arguments]);
}
