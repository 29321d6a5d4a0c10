using Quadrat.Core.Problems;
using Quadrat.Reports;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Reporting;

/// <summary>Keeps <c>reports/</c> true: a finished report goes in, and one that a run has overtaken is marked stale.</summary>
internal sealed class ReportPublisher(OpenWorkspace open)
{
    private const string StaleFile = "STALE.txt";
    private const string FindingsFile = "findings.csv";

    private static readonly string[] Pages = ["md", "html"];

    public void Publish(Pipeline pipeline, IReadOnlyList<JobOutcome> outcomes, bool checksOnly)
    {
        var folder = FolderOf(pipeline.Name);
        var failure = outcomes.FirstOrDefault(outcome => outcome.Status == JobStatus.Failed);
        if (outcomes.FirstOrDefault(outcome => outcome is { Job.IsReport: true, Succeeded: true })?.Entry is { } report)
        {
            var files = ReportFolder.FilesOf(open.Store, report);
            files[FindingsFile] = files[$"tables/{FindingsFile}"];
            folder.Replace(files);
            folder.Delete([StaleFile, .. Pages.Select(type => $"findings.{type}")]);
            return;
        }

        if (failure is not null)
        {
            MarkStale(pipeline.Name, $"The last run failed at {failure.Job.Stage}: {failure.Reason.Split('\n')[0]}");
        }
        else if (HasOvertakenReport(pipeline.Name, outcomes))
        {
            MarkStale(pipeline.Name, "The data or the settings have changed since this report was built.");
        }

        if (checksOnly || outcomes.Any(outcome => outcome.ExitCode == ExitCode.BadData))
        {
            WriteFindings(pipeline, outcomes);
        }
    }

    public void MarkStale(string pipeline, string reason)
    {
        var folder = FolderOf(pipeline);
        if (folder.ReadText("report.md") is { } markdown && folder.ReadText("report.html") is { } html)
        {
            folder.WriteText(StaleFile, $"{reason}\n");
            folder.WriteText("report.md", StaleBanner.OnMarkdown(markdown, reason));
            folder.WriteText("report.html", StaleBanner.OnHtml(html, reason));
        }
    }

    public void WriteIndex()
    {
        var entries =
            from name in open.Workspace.PipelineNames
            let folder = FolderOf(name)
            let summary = ReportSummary.Parse(folder.ReadText(ReportSummary.FileName))
            select new IndexEntry(name, summary, folder.ReadText(StaleFile)?.Trim());
        new ReportFolder(open.Workspace.ReportsFolder).WriteText("index.html", ReportIndex.Build([.. entries]));
    }

    private bool HasOvertakenReport(string pipeline, IReadOnlyList<JobOutcome> outcomes) =>
        open.Log.Snapshots(pipeline).FirstOrDefault().Snapshot is { } reported
        && outcomes.Any(outcome => outcome.Entry?.Digest() != reported.Stages.GetValueOrDefault(outcome.Job.Stage)?.Digest());

    /// <summary>The findings get pages of their own, so that the last good report stays as it was.</summary>
    private void WriteFindings(Pipeline pipeline, IReadOnlyList<JobOutcome> outcomes)
    {
        var entries = outcomes.Where(outcome => outcome.Job is { PreparesData: true, Piece: null } && outcome.Entry is not null);
        var stopped = outcomes.Where(outcome => outcome is { Entry: null, Failure: BadDataException });
        var pages = new ReportJob(open, pipeline).BuildFindings(
            entries.ToDictionary(outcome => outcome.Job.Stage, outcome => outcome.Entry!),
            [.. stopped.Select(outcome => (outcome.Job, RunFindings.Of(open.Store, [outcome])))]
        );
        FolderOf(pipeline.Name)
            .Write([
                new(FindingsFile, pages[$"tables/{FindingsFile}"]),
                .. Pages.Select(type => KeyValuePair.Create($"findings.{type}", pages[$"report.{type}"])),
            ]);
    }

    private ReportFolder FolderOf(string pipeline) => new(open.Workspace.ReportFolder(pipeline));
}
