using System.CommandLine;
using Quadrat.Cli.Output;
using Quadrat.Cli.Reporting;
using Quadrat.Cli.Runs;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat check</c> runs the data stages and lists their findings.</summary>
internal sealed class CheckCommand : QuadratCommand
{
    private const int MostShownOfARule = 10;

    private readonly Argument<string[]> _pipelines;
    private readonly Option<int> _jobs;
    private readonly Option<bool> _all;

    public CheckCommand()
        : base(
            "check",
            "Ingest, clean and check the data, listing every finding; nothing is fitted",
            "quadrat check my-pipeline --all"
        )
    {
        _pipelines = AddPipelines();
        _jobs = AddJobs();
        _all = AddOption<bool>("--all", $"Print every warning and note in a terminal too, not {MostShownOfARule} of each rule");
    }

    public override ExitCode Execute(Invocation call)
    {
        var open = call.Open();
        var terminal = call.Terminal;
        var names = open.PipelineNames(call.Get(_pipelines));
        var request = new RunRequest(names, PipelineFile.DefaultProfile, call.Get(_jobs)) { ChecksOnly = true };
        var summary = new Coordinator(open, request, terminal, call.Cancellation).Run();
        var failed = summary.Outcomes.Where(outcome => outcome.Status == JobStatus.Failed);
        foreach (var broken in failed.Where(outcome => outcome.Failure is not BadDataException))
        {
            terminal.Warn($"\n{broken.Job.Name} failed:\n{broken.Reason}");
        }

        var findings = names.ToDictionary(
            name => name,
            name => RunFindings.Of(open.Store, summary.Outcomes.Where(outcome => outcome.Job.Pipeline == name))
        );
        terminal.Answer(
            () =>
            {
                var json = summary.ToJson();
                json["findings"] = Finding.ToTable(findings.Values.SelectMany(list => list)).ToJson();
                return json;
            },
            () =>
            {
                foreach (var (pipeline, found) in findings)
                {
                    Show(terminal, pipeline, found, call.Get(_all) || !terminal.IsInteractive);
                    ShowProposals(terminal, pipeline, new ReportFolder(open, pipeline));
                }
            }
        );
        return summary.ExitCode;
    }

    private static void ShowProposals(Terminal terminal, string pipeline, ReportFolder folder)
    {
        var proposals = $"reports/{pipeline}/{ReportFolder.ProposalsFile}";
        var copy = $"copy those lines to the table of corrections in pipelines/{pipeline}/";
        if (folder.HasEditedProposals)
        {
            terminal.Say($"You have typed into {proposals}, so it was not renewed. To use your answers, {copy}, then delete it.");
        }
        else if (folder.HasProposals)
        {
            terminal.Say($"To correct cells, fill in new and reason in {proposals}, and {copy}.");
        }
    }

    /// <summary>Errors come last and in full, where the eye lands.</summary>
    private static void Show(Terminal terminal, string pipeline, IReadOnlyList<Finding> findings, bool all)
    {
        terminal.Say();
        foreach (var rule in findings.GroupBy(finding => (finding.Severity, finding.Rule)).OrderBy(rule => rule.Key.Severity))
        {
            var most = all || rule.Key.Severity == Severity.Error ? int.MaxValue : MostShownOfARule;
            foreach (var finding in rule.Take(most))
            {
                terminal.Say($"{finding.Severity.Word()}: {finding}");
            }

            if (rule.Count() > most)
            {
                terminal.Say($"  … and {rule.Count() - most} more of rule \"{rule.Key.Rule}\"");
            }
        }

        var counts = $"{Count(Severity.Error)}, {Count(Severity.Warning)}, {Count(Severity.Note)}";
        terminal.Say($"{pipeline}: {counts}. See reports/{pipeline}/findings.html and findings.csv.");

        string Count(Severity severity)
        {
            var count = findings.Count(finding => finding.Severity == severity);
            return count == 1 ? $"1 {severity.Word()}" : $"{count} {severity.Word()}s";
        }
    }
}
