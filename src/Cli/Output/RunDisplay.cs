using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Output;

/// <summary>Shows a run as it goes: progress bars in a terminal, one plain line a stage in a pipe.</summary>
internal sealed class RunDisplay(Terminal terminal) : IRunObserver
{
    /// <summary>The width of the word that begins a stage's line.</summary>
    public const int StatusWidth = 8;

    private readonly Lock _writing = new();

    public static T Follow<T>(Terminal terminal, Func<IRunObserver, T> run) =>
        HasBars(terminal) ? ProgressBars.Follow(run) : run(new RunDisplay(terminal));

    public static void ShowCached(Terminal terminal, IEnumerable<JobOutcome> outcomes)
    {
        if (!HasBars(terminal))
        {
            terminal.Say(string.Join('\n', outcomes.Select(Line)));
        }
    }

    /// <summary>A stage's line after its status; a failure's full message comes at the end of the run.</summary>
    public static string Describe(JobOutcome outcome) =>
        outcome.Status switch
        {
            JobStatus.Ran => $"{outcome.Job.Name} in {Duration(outcome.Seconds)}{OverPieces(outcome.Job)} ({outcome.Reason})",
            JobStatus.Blocked => $"{outcome.Job.Name} ({outcome.Reason})",
            _ => outcome.Job.Name,
        };

    public static string Duration(double seconds) =>
        seconds < 60 ? $"{seconds:0.0} s" : $"{(int)seconds / 60} min {(int)seconds % 60} s";

    public void Progressed(Job job, double fraction) { }

    public void Finished(JobOutcome outcome)
    {
        if (outcome.Job.Piece is null)
        {
            lock (_writing)
            {
                terminal.Say(Line(outcome));
            }
        }
    }

    /// <summary>Pieces run side by side, so the sum of their times can be longer than the run.</summary>
    private static string OverPieces(Job job)
    {
        var pieces = job.Pieces.Count();
        return pieces > 1 ? $" over {pieces} pieces" : "";
    }

    private static bool HasBars(Terminal terminal) => terminal is { IsInteractive: true, WantsJson: false };

    private static string Line(JobOutcome outcome) => $"{outcome.Status.Word().PadRight(StatusWidth)}{Describe(outcome)}";
}
