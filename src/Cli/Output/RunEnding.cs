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
            terminal.Say(
                $"Open {Path.GetRelativePath(Environment.CurrentDirectory, Path.Combine(open.Workspace.ReportsFolder, page))}"
            );
        }
    }

    private static string Explain(JobOutcome outcome) =>
        outcome.Failure is not BadDataException { Findings: var errors }
            ? outcome.Reason
            : string.Join('\n', errors.Take(MostErrorsShown))
                + (
                    errors.Count > MostErrorsShown
                        ? $"\n… and {errors.Count - MostErrorsShown} more in reports/{outcome.Job.Pipeline}/findings.csv"
                        : ""
                );

    private static void ShowFindings(Terminal terminal, JobOutcome outcome, IReadOnlyList<Finding> findings)
    {
        foreach (var doubt in findings.Where(finding => finding.Severity == Severity.Unreliable))
        {
            terminal.Warn($"{outcome.Job.Name} is unreliable: {doubt}");
        }

        if (findings.Count(finding => finding.Severity == Severity.Warning) is > 0 and var warnings)
        {
            terminal.Say(
                $"{outcome.Job.Name}: {warnings} {(warnings == 1 ? "warning" : "warnings")} in reports/{outcome.Job.Pipeline}/findings.csv"
            );
        }
    }
}
