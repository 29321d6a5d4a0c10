using Quadrat.Workflow.History;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Runs;

/// <summary>Adds a run to the history, unless it found everything as the last one left it.</summary>
internal sealed class RunRecorder(RunLog log, RunRequest request, DateTimeOffset started)
{
    public void Record(IReadOnlyList<Pipeline> pipelines, RunSummary summary)
    {
        List<Snapshot> snapshots = [.. pipelines.Select(summary.SnapshotOf).OfType<Snapshot>()];
        if (summary.Outcomes.All(outcome => outcome.Status == JobStatus.Cached) && snapshots.All(IsLatest))
        {
            return;
        }

        var stages = summary.Outcomes.Select(done => new StageRecord(done.Job.StageName, done.Status, done.Seconds, done.Reason));
        log.Add(
            new RunRecord(
                log.NextId,
                started,
                summary.Seconds,
                request.CommandLine,
                request.Profile,
                App.Version,
                (int)summary.ExitCode,
                [.. stages],
                snapshots
            )
        );
    }

    private bool IsLatest(Snapshot snapshot) =>
        log.Latest(snapshot.Pipeline)?.Snapshot is { } latest
        && latest.Digest() == snapshot.Digest()
        && latest.Report.Digest() == snapshot.Report.Digest();
}
