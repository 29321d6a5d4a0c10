using System.Text;
using Quadrat.Cli.Publishing;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Corrections;
using Quadrat.Reports;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Reporting;

/// <summary>Keeps <c>reports/</c> true: a finished report goes in, and one that a run has overtaken is marked stale.</summary>
internal sealed class ReportPublisher(OpenWorkspace open)
{
    private const string Removed = "Its pipeline has been removed or renamed, so nothing keeps it up to date.";

    private readonly List<string> _held = [];

    /// <summary>The files that another program kept from being replaced, relative to the workspace.</summary>
    public IReadOnlyList<string> HeldFiles => [.. _held.Distinct().Select(open.Workspace.Relative)];

    /// <summary>The names of reports whose pipeline is gone, and which do not say so yet.</summary>
    public IEnumerable<string> UnmarkedOrphans =>
        OutputFolder
            .NamesUnder(open.Workspace.ReportsFolder)
            .Where(name => !File.Exists(Path.Combine(open.Workspace.PipelinesFolder, $"{name}.toml")))
            .Where(Workflow.Workspace.IsValidName)
            .Where(name => FolderOf(name) is { Summary: not null, StaleReason: not Removed });

    public void Publish(Pipeline pipeline, IReadOnlyList<JobOutcome> outcomes, bool checksOnly)
    {
        if (outcomes.FirstOrDefault(outcome => outcome is { Job.IsReport: true, Succeeded: true })?.Entry is { } report)
        {
            _held.AddRange(FolderOf(pipeline.Name).Publish(report));
            return;
        }

        if (outcomes.FirstOrDefault(outcome => outcome.Status == JobStatus.Failed) is { } failure)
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

    public void MarkStale(string pipeline, string reason) => _held.AddRange(FolderOf(pipeline).MarkStale(reason));

    /// <summary>Marks the reports whose pipeline is gone, and returns their names.</summary>
    public IReadOnlyList<string> MarkOrphans()
    {
        var orphans = UnmarkedOrphans.ToList();
        orphans.ForEach(name => MarkStale(name, Removed));
        if (orphans.Count > 0)
        {
            WriteIndex();
        }

        return orphans;
    }

    public void WriteIndex()
    {
        var entries =
            from name in open.Workspace.PipelineNames
            let folder = FolderOf(name)
            select new IndexEntry(name, folder.Summary, folder.StaleReason);
        var page = ReportIndex.Build([.. entries]);
        var reports = new OutputFolder(open.Workspace.ReportsFolder);
        if (reports.ReadText("index.html") == page)
        {
            return;
        }

        try
        {
            AtomicFile.Write(reports.PathOf("index.html"), Encoding.UTF8.GetBytes(page));
        }
        catch (Exception failure) when (FileFailures.MayPass(failure))
        {
            _held.Add(reports.PathOf("index.html"));
        }
    }

    private bool HasOvertakenReport(string pipeline, IReadOnlyList<JobOutcome> outcomes) =>
        open.Log.Latest(pipeline)?.Snapshot is { } reported
        && outcomes.Any(outcome => outcome.Entry?.Digest() != reported.Stages.GetValueOrDefault(outcome.Job.Stage)?.Digest());

    private void WriteFindings(Pipeline pipeline, IReadOnlyList<JobOutcome> outcomes)
    {
        var entries = outcomes.Where(outcome => outcome.Job is { PreparesData: true, Piece: null } && outcome.Entry is not null);
        var stopped = outcomes.Where(outcome => outcome is { Entry: null, Failure: BadDataException });
        var pages = new ReportJob(open, pipeline).BuildFindings(
            entries.ToDictionary(outcome => outcome.Job.Stage, outcome => outcome.Entry!),
            [.. stopped.Select(outcome => (outcome.Job, RunFindings.Of(open.Store, [outcome])))]
        );
        var tables = entries.ToDictionary(outcome => outcome.Job.Stage, outcome => TablesOf(outcome.Entry!));
        var proposals = ProposedCorrections.Gather(tables, RunFindings.Of(open.Store, entries));
        _held.AddRange(FolderOf(pipeline.Name).PublishFindings(pages, proposals));

        Func<string, Table?> TablesOf(Entry entry) => name => open.Store.Read(entry, name);
    }

    private ReportFolder FolderOf(string pipeline) => new(open, pipeline);
}
