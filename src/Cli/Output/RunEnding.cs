using Quadrat.Cli.Runs;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Output;

/// <summary>The last lines of a run: what failed and why, what to distrust, and where the reports are.</summary>
internal static class RunEnding
{
    private const int MostErrorsShown = 20;

    public static void Show(Terminal terminal, OpenWorkspace open, RunSummary summary)
    {
        var failed = summary.Outcomes.Where(outcome => outcome.Status == JobStatus.Failed).ToList();
        foreach (var alike in failed.GroupBy(outcome => outcome.Reason))
        {
            var stages = Wording.FirstFew(alike.Select(outcome => outcome.Job.StageName));
            terminal.Warn($"\n{stages} failed:\n{Explain(alike.First())}");
        }

        foreach (var ran in summary.Outcomes.Where(outcome => outcome.Status == JobStatus.Ran))
        {
            ShowFindings(terminal, ran, open.Store.Findings(ran.Entry!));
        }

        foreach (var fault in summary.Republished)
        {
            terminal.Say($"Published again from the store, because {fault.TrimEnd('.')}.");
        }

        var nothingToDo = summary.Republished.Count == 0 && summary.Outcomes.All(outcome => outcome.Status == JobStatus.Cached);
        terminal.Say($"{(nothingToDo ? "Nothing to do: " : "")}{summary.Counts} in {RunDisplay.Duration(summary.Seconds)}.");
        var reports = summary.Outcomes.Where(outcome => outcome is { Job.IsReport: true, Succeeded: true }).ToList();
        if (reports.Count > 0)
        {
            var page = reports is [var only] ? Path.Combine(only.Job.Pipeline, "report.html") : "index.html";
            var path = Path.Combine(open.Workspace.ReportsFolder, page);
            terminal.Say($"Open {Path.GetRelativePath(Environment.CurrentDirectory, path)}");
        }
    }

    private static string Explain(JobOutcome outcome)
    {
        if (outcome.Failure is not BadDataException badData)
        {
            return outcome.Reason;
        }

        var shown = string.Join('\n', badData.Findings.Take(MostErrorsShown));
        var others = badData.Findings.Count - MostErrorsShown;
        return others > 0 ? $"{shown}\n… and {others} more in reports/{outcome.Job.Pipeline}/findings.csv" : shown;
    }

    private static void ShowFindings(Terminal terminal, JobOutcome outcome, IReadOnlyList<Finding> findings)
    {
        foreach (var doubt in findings.Where(finding => finding.Severity == Severity.Unreliable))
        {
            terminal.Warn($"{outcome.Job.Name} is unreliable: {doubt}");
        }

        var warnings = findings.Count(finding => finding.Severity == Severity.Warning);
        if (warnings > 0)
        {
            var noun = warnings == 1 ? "warning" : "warnings";
            terminal.Say($"{outcome.Job.Name}: {warnings} {noun} in reports/{outcome.Job.Pipeline}/findings.csv");
        }
    }
}
