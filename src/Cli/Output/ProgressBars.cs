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
            var bar = _bars.GetValueOrDefault(job.StageName) ?? (_bars[job.StageName] = new Bar([]));
            bar.Task ??= context.AddTask(Markup.Escape(job.StageName), maxValue: 1);
            bar.Update(job, fraction);
        }
    }

    public void Finished(JobOutcome outcome)
    {
        var job = outcome.Job;
        lock (_bars)
        {
            var bar = _bars.GetValueOrDefault(job.StageName) ?? (_bars[job.StageName] = new Bar([]));
            if (job.Piece is not null)
            {
                bar.Update(job, job.IsPrecheck ? 0 : 1);
                return;
            }

            bar.Task?.Value(1).StopTask();
            if (outcome.Status is JobStatus.Ran or JobStatus.Failed)
            {
                var colour = outcome.Status == JobStatus.Ran ? "green" : "red";
                AnsiConsole.MarkupLine(
                    $"[{colour}]{outcome.Status.Word().PadRight(8)}[/]{Markup.Escape(Terminal.Printable(RunDisplay.Describe(outcome)))}"
                );
            }
        }
    }

    private sealed record Bar(Dictionary<Job, double> Fractions)
    {
        /// <summary>A full bar would be hidden while its stage still gathers and stores its output.</summary>
        private const double NearlyDone = 0.99;

        public ProgressTask? Task { get; set; }

        public void Update(Job job, double fraction)
        {
            Fractions[job] = fraction;
            Task?.Value(Math.Min(NearlyDone, Fractions.Values.Sum() / Math.Max(1, (job.Owner ?? job).Pieces.Count())));
        }
    }
}
