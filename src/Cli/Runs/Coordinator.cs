using System.Diagnostics;
using Quadrat.Cli.Output;
using Quadrat.Cli.Publishing;
using Quadrat.Cli.Reporting;
using Quadrat.Core.Problems;
using Quadrat.Transform.Scripts;
using Quadrat.Workflow;
using Quadrat.Workflow.Database;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Runs;

/// <summary>One run from lock to index. It alone writes the history, the database and the reports.</summary>
internal sealed class Coordinator(OpenWorkspace open, RunRequest request, Terminal terminal, CancellationToken cancellation)
{
    private const int MostRepairs = 50;

    private readonly DateTimeOffset _started = DateTimeOffset.UtcNow;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly DatabasePublisher _database = new(open.Database, open.Store, open.Log);
    private readonly ReportPublisher _reports = new(open);

    public RunSummary Run()
    {
        using var exclusive = WorkspaceLock.Acquire(open.Workspace);
        foreach (var stray in open.Workspace.StrayPipelineFiles)
        {
            terminal.Warn($"{stray} is left out: a pipeline's name holds only letters, digits, - and _.");
        }

        foreach (var orphan in _reports.MarkOrphans())
        {
            terminal.Warn($"reports/{orphan} is now marked stale, since pipelines/{orphan}.toml is gone.");
        }

        if (request.Force || request.ChecksOnly)
        {
            return BringUpToDate();
        }

        var pipelines = open.PipelineNames(Selection.PipelinesNamed(open, request.Names));
        var quiet = new QuietState(open.Workspace, open.Files, $"{request.Profile} {request.CommandLine}", pipelines);
        if (quiet.Recall() is { } cached)
        {
            RunDisplay.ShowCached(terminal, cached);
            return new RunSummary(cached, _clock.Elapsed.TotalSeconds);
        }

        var summary = BringUpToDate();

        // A script also rests on its interpreter's version, which only planning finds out.
        if (summary.HeldFiles.Count == 0 && summary.Outcomes.All(outcome => outcome.Job.Kind != ScriptKind.KindName))
        {
            quiet.Remember(summary.Outcomes);
        }

        return summary;
    }

    private RunSummary BringUpToDate()
    {
        WarmUp.Start(request.Jobs);
        var selection = Select();
        WarnOfWindowsNames(selection);
        var repair = _database.Inspect();
        if (repair is not null)
        {
            terminal.Warn(repair);
        }

        var stages = new StageRunner(open, request, selection, terminal);
        for (var repairs = 0; ; repairs++)
        {
            try
            {
                stages.RunOnce(cancellation);
                var summary = new RunSummary(stages.Outcomes, _clock.Elapsed.TotalSeconds);
                summary = Publish(selection.Pipelines, summary, wasRepaired: repair is not null);
                foreach (var file in summary.HeldFiles)
                {
                    terminal.Warn(FolderUpdate.HeldMessage(file));
                }

                return summary with
                {
                    Seconds = _clock.Elapsed.TotalSeconds,
                };
            }
            catch (DamagedStoreException) when (repairs < MostRepairs)
            {
                terminal.Warn("A table in the store is damaged. It is being made again.");
            }
        }
    }

    private Selection Select()
    {
        try
        {
            var selection = Selection.Of(open, request.Names, request.Profile);
            TemplateCheck.RejectUnknownNames(request.ChecksOnly ? [] : selection.Stages);
            return selection;
        }
        catch (PipelineException failure)
        {
            var inPipelines = failure.Mistakes.Where(mistake => mistake.Pipeline is not null);
            foreach (var first in inPipelines.DistinctBy(mistake => mistake.Pipeline))
            {
                _reports.MarkStale(first.Pipeline!, $"{first}".ReplaceLineEndings(" "));
                _reports.WriteIndex();
            }

            throw;
        }
    }

    /// <summary>Windows itself refuses these names; elsewhere they work, but the workspace could not be shared.</summary>
    private void WarnOfWindowsNames(Selection selection)
    {
        var names = selection.Stages.SelectMany(stage => new[] { stage.Pipeline, stage.Stage });
        foreach (var name in names.Distinct().Where(WindowsNames.IsReserved))
        {
            terminal.Warn($"This workspace will not run on Windows. {WindowsNames.Problem(name)}");
        }
    }

    private RunSummary Publish(IReadOnlyList<Pipeline> pipelines, RunSummary summary, bool wasRepaired)
    {
        var republished = new List<string>();

        // The reports come first: if the disk is full, the last good ones must still be marked.
        foreach (var pipeline in pipelines)
        {
            var outcomes = summary.Outcomes.Where(outcome => outcome.Job.Pipeline == pipeline.Name).ToList();
            if (!wasRepaired && outcomes.All(outcome => outcome.Status == JobStatus.Cached))
            {
                var current = outcomes.ConvertAll(outcome => (outcome.Job, outcome.Entry!));
                republished.AddRange(PublishedState.Faults(open, pipeline, current));
            }

            _reports.Publish(pipeline, outcomes, request.ChecksOnly);
        }

        _reports.WriteIndex();
        summary = summary with { Republished = [.. republished.Distinct()], HeldFiles = _reports.HeldFiles };
        new RunRecorder(open.Log, request, _started).Record(pipelines, summary);

        var entries = summary.Outcomes.ToDictionary(outcome => outcome.Job, outcome => outcome.Entry);
        var stages = pipelines.SelectMany(pipeline => pipeline.Stages).Where(stage => !stage.IsReport);
        _database.Publish(
            [.. stages.Select(stage => (stage, entries.GetValueOrDefault(stage)))],
            unread: [.. open.Workspace.PipelineNames.Except(pipelines.Select(pipeline => pipeline.Name))]
        );
        return summary;
    }
}
