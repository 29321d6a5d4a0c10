using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Reporting;

/// <summary>Keeps <c>reports/</c> true: a finished report goes in, and one that a run has overtaken is marked stale.</summary>
internal sealed class ReportPublisher(OpenWorkspace open)
{
    private const string StaleFile = "STALE.txt";
    private const string FindingsFile = "findings.csv";

    private static readonly string[] Pages = ["md", "html"];

    public void Publish(Pipeline pipeline, IReadOnlyList<Outcome> outcomes, bool checksOnly)
    {
        var folder = FolderOf(pipeline.Name);
        var failure = outcomes.FirstOrDefault(outcome => outcome.Status == JobStatus.Failed);
        if (outcomes.FirstOrDefault(outcome => outcome is { Job.IsReport: true, Succeeded: true })?.Entry is { } report)
        {
            var files = ReportFolder.FilesOf(open.Store, report);
            files[FindingsFile] = files.GetValueOrDefault($"tables/{FindingsFile}") ?? [];
            folder.Replace(files);
            folder.Delete([StaleFile, .. Pages.Select(type => $"findings.{type}")]);
            return;
        }

        if (failure is not null)
        {
            MarkStale(pipeline.Name, $"The last run failed at {failure.Job.Stage}: {failure.Reason.Split('\n')[0]}");
        }
        else if (new Forecast(open.Store, open.Files).For(pipeline.Stages[^1]).Prospect != Prospect.Cached)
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
        if (folder.ReadText("results.json") is not null)
        {
            folder.WriteText(StaleFile, $"{reason}\n");
        }
    }

    public void WriteIndex() => _ = open;

    private void WriteFindings(Pipeline pipeline, IReadOnlyList<Outcome> outcomes)
    {
        var folder = FolderOf(pipeline.Name);
        folder.WriteText(FindingsFile, CsvText.Format(Finding.ToTable(RunFindings.Of(open.Store, outcomes))));
    }

    private ReportFolder FolderOf(string pipeline) => new(open.Workspace.ReportFolder(pipeline));
}
