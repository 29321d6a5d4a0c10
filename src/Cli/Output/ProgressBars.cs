using Quadrat.Core.Problems;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Spectre.Console;

namespace Quadrat.Cli.Output;

/// <summary>A bar with the time left for each stage at work, under a line for each that ran or failed.</summary>
internal sealed class ProgressBars(ProgressContext context) : IRunObserver
{
    private readonly Dictionary<string, Bar> _bars = [];

    public static T Follow<T>(Func<IRunObserver, T> run) =>
        AnsiConsole
            .Progress()
            .AutoClear(true)
            .HideCompleted(true)
            .Columns(
                new TaskDescriptionColumn { Alignment = Justify.Left },
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(context => run(new ProgressBars(context)));

    public void Progressed(Job job, double fraction)
    {
        if (job.IsPrecheck)
        {
            return;
        }

        lock (_bars)
        {
            var bar = BarOf(job);
            bar.Task ??= context.AddTask(Markup.Escape(job.StageName), maxValue: 1);
            bar.Update(job, fraction);
        }
    }

    public void Finished(JobOutcome outcome)
    {
        var job = outcome.Job;
        lock (_bars)
        {
            var bar = BarOf(job);
            if (job.Piece is not null)
            {
                bar.Update(job, job.IsPrecheck ? 0 : 1);
                return;
            }

            bar.Task?.Value(1).StopTask();
            if (outcome.Status is JobStatus.Ran or JobStatus.Failed)
            {
                var colour = outcome.Status == JobStatus.Ran ? "green" : "red";
                var status = outcome.Status.Word().PadRight(RunDisplay.StatusWidth);
                var description = Markup.Escape(Terminal.Printable(RunDisplay.Describe(outcome)));
                AnsiConsole.MarkupLine($"[{colour}]{status}[/]{description}");
            }
        }
    }

    private Bar BarOf(Job job)
    {
        _bars.TryAdd(job.StageName, new Bar());
        return _bars[job.StageName];
    }

    /// <summary>One stage's bar, which shows the mean progress of its pieces.</summary>
    private sealed class Bar
    {
        /// <summary>A full bar would be hidden while its stage still gathers and stores its output.</summary>
        private const double NearlyDone = 0.99;

        private readonly Dictionary<Job, double> _fractions = [];

        /// <summary>Null until the stage starts work.</summary>
        public ProgressTask? Task { get; set; }

        public void Update(Job job, double fraction)
        {
            _fractions[job] = fraction;
            var stage = job.Owner ?? job;
            var pieces = Math.Max(1, stage.Pieces.Count());
            Task?.Value(Math.Min(NearlyDone, _fractions.Values.Sum() / pieces));
        }
    }
}
