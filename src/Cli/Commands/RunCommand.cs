using System.CommandLine;
using Quadrat.Cli.Output;
using Quadrat.Cli.Runs;
using Quadrat.Core.Problems;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat run</c> brings stages up to date.</summary>
internal sealed class RunCommand : QuadratCommand
{
    private readonly Argument<string[]> _names;
    private readonly Option<string> _profile;
    private readonly Option<int> _jobs;
    private readonly Option<bool> _force;
    private readonly Option<string> _executor;

    public RunCommand()
        : base("run", "Build what is out of date", "quadrat run my-pipeline/fit-growth --force")
    {
        _names = AddNames("PIPELINE or STAGE", "What to build, with all that it needs [default: everything]");
        _profile = AddProfile();
        _jobs = AddJobs();
        _force = AddOption<bool>("--force", "Run the named stages even if they are up to date");
        _executor = AddOption<string>("--executor", "Where stages run [default: local]").AcceptOnlyFromAmong("local", "slurm");
    }

    public override ExitCode Execute(Invocation call) =>
        Run(
            call,
            new RunRequest(call.Get(_names), call.Get(_profile), call.Get(_jobs))
            {
                Force = call.Get(_force),
                OnSlurm = call.Get(_executor) == "slurm",
            }
        );

    public static ExitCode Run(Invocation call, RunRequest request)
    {
        var open = call.Open();
        var summary = new Coordinator(open, request, call.Terminal, call.Cancellation).Run();
        RunEnding.Show(call.Terminal, open, summary);
        call.Terminal.Answer(summary.ToJson);
        return summary.ExitCode;
    }
}
