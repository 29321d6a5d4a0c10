using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Output;
using Quadrat.Cli.Publishing;
using Quadrat.Cli.Reporting;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat history</c> lists past runs, or brings back their reports.</summary>
internal sealed class HistoryCommand : QuadratCommand
{
    private readonly Argument<int?> _run = new("RUN")
    {
        Description = "A run's number, to list its stages",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> _report;

    public HistoryCommand()
        : base("history", "List past runs, show one, or bring back its reports", "quadrat history 3 --report")
    {
        Arguments.Add(_run);
        _run.Validators.Add(given => RequireCounts(given, "RUN"));
        _report = AddOption<bool>("--report", "Rebuild the run's reports from the store, under reports/_runs/RUN/");
    }

    public override ExitCode Execute(Invocation call)
    {
        var open = call.Open();
        var wantsReports = call.Get(_report);
        if (call.Get(_run) is not { } id)
        {
            return wantsReports
                ? throw new PipelineException("--report needs a run's number, as in \"quadrat history 3 --report\".")
                : Show(call.Terminal, "runs", Runs(open));
        }

        var run = open.Log.Get(id);
        return wantsReports
            ? Show(call.Terminal, "reports", RebuildReports(open, run))
            : Show(call.Terminal, "stages", Stages(run));
    }

    private static ExitCode Show(Terminal terminal, string name, Table table)
    {
        Action asText = table.RowCount == 0 ? () => terminal.Say("Nothing has run here yet.") : () => terminal.Show(table);
        terminal.Answer(() => new JsonObject { [name] = table.ToJson() }, asText);
        return ExitCode.Done;
    }

    private static Table Runs(OpenWorkspace open)
    {
        var table = new TableBuilder(
            "run",
            "started",
            "seconds",
            "command",
            "profile",
            "exit_code",
            "ran",
            "cached",
            "failed",
            "reports_kept"
        );
        foreach (var run in open.Log.NewestFirst.Reverse())
        {
            var counts = run.Stages.ToLookup(stage => stage.Status);
            var kept = run.Snapshots.Where(snapshot => open.Store.Holds(snapshot.Report)).Select(snapshot => snapshot.Pipeline);
            table.Add(
                run.Id,
                $"{run.Started.UtcDateTime:s}Z",
                Math.Round(run.Seconds, 1),
                run.Command,
                run.Profile,
                run.ExitCode,
                counts[JobStatus.Ran].Count(),
                counts[JobStatus.Cached].Count(),
                counts[JobStatus.Failed].Count(),
                string.Join(' ', kept)
            );
        }

        return table.Build();
    }

    private static Table Stages(RunRecord run)
    {
        var table = new TableBuilder("name", "status", "seconds", "reason");
        foreach (var stage in run.Stages)
        {
            table.Add(stage.Name, stage.Status.Word(), Math.Round(stage.Seconds, 1), stage.Reason);
        }

        return table.Build();
    }

    private static Table RebuildReports(OpenWorkspace open, RunRecord run)
    {
        var table = new TableBuilder("pipeline", "report");
        var kept = run.Snapshots.Where(snapshot => open.Store.Holds(snapshot.Report)).ToList();
        if (kept.Count == 0)
        {
            throw new QuadratException(
                $"Run {run.Id} made no report, or \"quadrat gc\" has freed it. \"quadrat history\" shows which are kept."
            );
        }

        foreach (var snapshot in kept)
        {
            var folder = Path.Combine(open.Workspace.ReportsFolder, "_runs", $"{run.Id}", snapshot.Pipeline);
            using var update = new FolderUpdate(new OutputFolder(folder));
            foreach (var (name, bytes) in new StoredReport(open.Store, snapshot.Report).Files())
            {
                update.Add(name, bytes);
            }

            if (update.Commit(replacesAll: true) is [var held, ..])
            {
                throw new QuadratException(FolderUpdate.HeldMessage(open.Workspace.Relative(held)));
            }

            table.Add(snapshot.Pipeline, open.Workspace.Relative(Path.Combine(folder, "report.html")));
        }

        return table.Build();
    }
}
