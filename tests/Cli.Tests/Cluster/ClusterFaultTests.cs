namespace Quadrat.Cli.Tests.Cluster;

/// <summary>What a large cluster does to a run, and a one-node Slurm does not.</summary>
[Trait("Category", "System")]
public class ClusterFaultTests
{
    private const string PolicySentence =
        "Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";

    [Theory]
    [InlineData("receipt")]
    [InlineData("../../store/objects")]
    public void Files_that_appear_after_their_job_has_ended_are_waited_for(string late)
    {
        using var cluster = new MockCluster();
        cluster.Before("sbatch", $"work() {{ sh job.sh > log.txt; mv {late} hidden; (sleep 2; mv hidden {late}) & }}");
        cluster.ExpectTheAnswer();
        Assert.Equal(1, cluster.JobsTaken);
    }

    [Fact]
    public void A_worker_waits_for_its_order()
    {
        using var cluster = new MockCluster();
        cluster.Before("sbatch", "mv order hidden; (sleep 2; mv hidden order) > /dev/null 2>&1 &");
        cluster.ExpectTheAnswer();
    }

    [Fact]
    public void The_wait_for_files_has_a_limit_that_the_error_names()
    {
        using var cluster = new MockCluster("file_wait = 1");
        cluster.Before("sbatch", "work() { touch log.txt; }");
        cluster.RunOnCluster().Expect(1, "ended without a result", "file_wait");
    }

    [Fact]
    public void A_controller_that_is_down_for_a_while_is_ridden_out()
    {
        using var cluster = new MockCluster();
        cluster.Before("sbatch", "calls_within 2 && down; work() { sleep 2; sh job.sh > log.txt; }");
        cluster.Before("squeue", "calls_within 3 || { calls_within 7 && down; }");
        cluster.ExpectTheAnswer();
        Assert.Equal(1, cluster.JobsTaken);
    }

    [Fact]
    public void A_submission_whose_answer_was_lost_is_not_made_twice()
    {
        using var cluster = new MockCluster();
        cluster.Before(
            "sbatch",
            "work() { sleep 3; sh job.sh > log.txt; }; submit; refuse 'Socket timed out on send/recv operation'"
        );
        cluster.ExpectTheAnswer();
        Assert.Equal(1, cluster.JobsTaken);
    }

    [Fact]
    public void A_job_that_is_given_up_stops_even_if_the_controller_cannot_be_told()
    {
        const string Endless = "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT max(n) FROM r";
        using var cluster = new MockCluster("controller_wait = 2", Endless);
        cluster.Before("squeue", "down");
        cluster.Before("scancel", "down");
        cluster.RunOnCluster().Expect(1, "Unable to contact", "controller_wait");
        Assert.Equal("1\n", cluster.CallsOf("scancel"));
        ChildProcess.WaitUntil(() => cluster.Read("mock/job-1").Contains("COMPLETED"));
        Assert.Contains(
            "nterrupted",
            File.ReadAllText(Directory.GetFiles(cluster.Root, "log.txt", SearchOption.AllDirectories).Single())
        );
    }

    [Fact]
    public void A_job_is_held_back_for_as_long_as_others_fill_the_queue()
    {
        using var cluster = new MockCluster("controller_wait = 0.1");
        cluster.Write("mock/job-0", "900 PENDING another /elsewhere\n");
        cluster.Before("sbatch", $"calls_within 4 && refuse \"QOSMaxSubmitJobPerUserLimit {PolicySentence}\"");
        cluster.ExpectTheAnswer();
    }

    [Fact]
    public void A_limit_that_waiting_cannot_meet_fails_at_once()
    {
        using var cluster = new MockCluster();
        cluster.Before("sbatch", $"refuse \"QOSMaxWallDurationPerJobLimit {PolicySentence}\"");
        cluster.RunOnCluster().Expect(1, "QOSMaxWallDurationPerJobLimit");
        Assert.Single(cluster.CallsOf("sbatch").Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void A_job_is_followed_on_the_cluster_that_took_it_whatever_the_users_variables()
    {
        using var cluster = new MockCluster("file_wait = 0");
        cluster.Variables["SQUEUE_PARTITION"] = "other";
        cluster.Before("sbatch", "cluster=';north'; work() { sleep 1; sh job.sh > log.txt; }");
        cluster.Before(
            "squeue",
            "[ -z \"$SQUEUE_PARTITION\" ] && [ \"$(option --clusters)\" = north ] || exit 0; echo 'CLUSTER: north'"
        );
        cluster.ExpectTheAnswer();
    }

    [Fact]
    public void A_folder_in_which_a_job_leaves_no_trace_is_refused()
    {
        using var cluster = new MockCluster("file_wait = 0");
        cluster.Variables["QUADRAT_DERIVED"] = cluster.PathOf("local-disk");
        cluster.Before("sbatch", "work() { true; }");
        cluster.RunOnCluster().Expect(2, "nodes cannot see", "local-disk", "QUADRAT_DERIVED");
    }

    [Fact]
    public void A_temporary_folder_is_refused_before_anything_is_queued()
    {
        using var cluster = new MockCluster();
        Assert.SkipUnless(cluster.Root.StartsWith("/tmp/", StringComparison.Ordinal), "The tests' folders are not under /tmp.");
        cluster.Before("sinfo", "echo node01; exit");
        cluster.RunOnCluster().Expect(2, "nodes cannot see", "temporary folder");
        Assert.Empty(cluster.CallsOf("sbatch"));
    }
}
