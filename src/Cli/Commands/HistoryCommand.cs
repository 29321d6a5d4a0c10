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
        var (name, table) = (call.Get(_run), call.Get(_report)) switch
        {
            (null, true) => throw new PipelineException("--report needs a run's number, as in \"quadrat history 3 --report\"."),
            (null, false) => ("runs", Runs(open)),
            ({ } id, false) => ("stages", Stages(open.Log.Get(id))),
            ({ } id, true) => ("reports", RebuildReports(open, open.Log.Get(id))),
        };
        call.Terminal.Answer(
            () => new JsonObject { [name] = table.ToJson() },
            table.RowCount == 0 ? () => call.Terminal.Say("Nothing has run here yet.") : () => call.Terminal.Show(table)
        );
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

    private static Table Stages(RunRecord run) =>
        run
            .Stages.Aggregate(new TableBuilder("name", "status", "seconds", "reason"), (table, stage) =>
                table.Add(stage.Name, stage.Status.Word(), Math.Round(stage.Seconds, 1), stage.Reason)
            )
            .Build();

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
