using System.CommandLine;
using Quadrat.Core.Problems;
using Quadrat.Workflow;
using Quadrat.Workflow.Slurm;

namespace Quadrat.Cli.Commands;

/// <summary>What a Slurm job script calls; not for people, and so left out of the help.</summary>
internal sealed class WorkerCommand : QuadratCommand
{
    private readonly Argument<string> _folder = new("JOB");

    public WorkerCommand()
        : base("worker", "Run one job that a coordinator ordered", "quadrat run --executor slurm")
    {
        Hidden = true;
        Arguments.Add(_folder);
    }

    public override ExitCode Execute(Invocation call)
    {
        var folder = new JobFolder(call.Get(_folder));
        call.Terminal.Say($"Quadrat {App.Version} on {Environment.MachineName}: {folder.Order?.Job}");
        var receipt = Worker.Run(Workspace.Find(call.Folder), folder, StageKinds.For(call.AllowsScripts), call.Cancellation);
        call.Terminal.Say(receipt.Entry is null ? receipt.Failure : $"Done in {receipt.Seconds:0.0} s.");
        return receipt.ExitCode;
    }
}
