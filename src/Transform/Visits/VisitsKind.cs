using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.ReaderLogs;

namespace Quadrat.Transform.Visits;

/// <summary>Turns the logs of tag readers into visits and the intervals between them.</summary>
public sealed class VisitsKind : IStageKind
{
    public string Name => "visits";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var logs = new LogFiles(stage, "logs");
        var tags = stage.Settings.Has("tags") ? stage.TableAt("tags", TableViews.Canonical("tag")) : null;
        var trials = stage.Settings.Has("trials") ? stage.TableAt("trials", TrialColumns) : null;
        var gap = stage.Settings.Number("gap", 30, min: 0);
        var trim = stage.Settings.Flag("trim");
        stage.Gives(StageOutput.Main, "files", "counts");
        return run =>
        {
            var parsed = logs.Open(run);
            var known = tags is null ? null : KnownTags(run.Read(tags));
            var calendar =
                trials is null || parsed.Count == 0 ? TrialCalendar.Always : TrialCalendar.From(run.Read(trials), logs.HaveZone);
            var reads = new ReadsByTag(parsed, run.Work);
            var screen = new ReadScreen(parsed, reads, known, calendar);
            foreach (var tag in reads.Tags)
            {
                run.Work.Cancellation.ThrowIfCancellationRequested();
                screen.Apply(tag);
            }

            var visits = new VisitTable(reads, calendar, gap, trim, tag => known?[tag] ?? tag);
            return Describe(stage.Name, parsed, reads, screen, visits).Report(logs.Findings(parsed)).Report(screen.Findings);
        };
    }

    private static Table TrialColumns(Table trials) => trials.SelectWithPlaces("trial", "start", "minutes");

    /// <summary>Each listed tag as it is spelled there, found in any letter case.</summary>
    private static Dictionary<string, string> KnownTags(Table tags) =>
        tags.Texts("tag")
            .OfType<string>()
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToDictionary(tag => tag, StringComparer.OrdinalIgnoreCase);

    private static StageOutput Describe(
        string stage,
        IReadOnlyList<ParsedLog> logs,
        ReadsByTag reads,
        ReadScreen screen,
        VisitTable visits
    )
    {
        var total = logs.Sum(log => log.Reads);
        (string Key, long Count)[] counts =
        [
            ("files", logs.Count),
            ("unreadable_lines", logs.Sum(log => log.UnreadableLines)),
            ("reads", total),
            ("tags", reads.Tags.Count),
            ("repeats", screen.Repeats),
            ("unknown_tag", screen.UnknownTagReads),
            ("outside_trials", screen.OutsideTrials),
            ("reads_used", total - screen.Repeats - screen.UnknownTagReads - screen.OutsideTrials),
            ("visits", visits.Visits),
            ("trimmed_intervals", visits.TrimmedIntervals),
            ("intervals", visits.Intervals),
        ];
        var output = new StageOutput().Add(StageOutput.Main, visits.Build()).Add("files", screen.ByFile());
        var table = new TableBuilder("what", "count");
        if (logs.Count > 0)
        {
            foreach (var (key, count) in counts)
            {
                output.Result($"{stage}.{key}", count);
                table.Add(key, count);
            }
        }

        if (total > 0 && visits.Visits == 0)
        {
            output.Report(
                new Finding(
                    Severity.Error,
                    "no visits",
                    $"All {total:N0} reads were set aside: {screen.UnknownTagReads:N0} for unknown tags and "
                        + $"{screen.OutsideTrials:N0} as outside any trial. "
                        + "Check the tables of tags and trials, the time zones and the order of day and month."
                )
            );
        }

        return output.Add("counts", table.Build());
    }
}
