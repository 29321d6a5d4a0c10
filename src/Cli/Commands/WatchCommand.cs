using System.CommandLine;
using Quadrat.Cli.Runs;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat watch</c> runs again whenever the inputs have changed.</summary>
internal sealed class WatchCommand : QuadratCommand
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);

    private readonly Argument<string[]> _pipelines;
    private readonly Option<string> _profile;
    private readonly Option<int> _jobs;
    private readonly Option<int> _settle;

    public WatchCommand()
        : base(
            "watch",
            "Run now, and again whenever a raw or pipeline file has finished changing",
            "quadrat watch my-pipeline --settle 30"
        )
    {
        _pipelines = AddPipelines();
        _profile = AddProfile();
        _jobs = AddJobs();
        _settle = AddCount("--settle", "How long files must stay unchanged before they count as fully copied", 5, "SECONDS");
    }

    public override ExitCode Execute(Invocation call)
    {
        var open = call.Open();
        var request = new RunRequest(call.Get(_pipelines), call.Get(_profile), call.Get(_jobs));

        // A mistyped name ends the command now, and not at each run.
        _ = open.PipelineNames(request.Names);
        var arrivals = new Arrivals(open.Workspace, TimeSpan.FromSeconds(call.Get(_settle)));
        call.Terminal.Say("Watching data/raw and pipelines. Press Ctrl+C to stop.");
        do
        {
            if (arrivals.HaveSettled(DateTime.UtcNow) && TryRun(call, request) == ExitCode.InUse)
            {
                arrivals.Forget();
            }
        } while (!call.Cancellation.WaitHandle.WaitOne(Pause));

        return ExitCode.Done;
    }

    private static ExitCode TryRun(Invocation call, RunRequest request)
    {
        call.Terminal.Say($"\n{DateTime.UtcNow:s}Z");
        try
        {
            return RunCommand.Run(call, request);
        }
        catch (Exception failure) when (failure is QuadratException or IOException or UnauthorizedAccessException)
        {
            call.Terminal.Warn(FailureText.Summary(failure));
            return QuadratException.ExitCodeOf(failure);
        }
    }
}
