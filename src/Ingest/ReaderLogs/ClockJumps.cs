using Quadrat.Core.Problems;

namespace Quadrat.Ingest.ReaderLogs;

/// <summary>
/// Finds where a reader's times run backwards within a log. A jump forwards looks like an idle reader, and shows only when
/// the clock is put back or when its reads fall outside the trials.
/// </summary>
internal static class ClockJumps
{
    public const string Rule = "clock jump";

    private const double ToleratedSeconds = 60;

    // A log that runs backwards more often than this was sorted by something else.
    private const int MostJumps = 10;

    public static IEnumerable<Finding> In(ReadBatch reads, string file)
    {
        var jumps = new List<Finding>();
        var lastRow = reads.Readers.Levels.Select(_ => -1).ToArray();
        for (var row = 0; row < reads.Count && jumps.Count <= MostJumps; row++)
        {
            if (!reads.IsComplete(row))
            {
                continue;
            }

            var reader = reads.Readers.Codes[row];
            var last = lastRow[reader];
            var back = last < 0 ? 0 : reads.Times[last] - reads.Times[row];
            if (back > ToleratedSeconds && !RepeatsEarlierRead(reads, row))
            {
                jumps.Add(
                    new Finding(
                        Severity.Warning,
                        Rule,
                        $"The time of reader {reads.Readers.Text(row)} goes back by {Span(back)} from line {reads.Lines[last]}. "
                            + "Reads with a wrong time are set aside only if it is outside every trial, and their loss lengthens "
                            + "intervals. Check the reader's clock.",
                        file,
                        (int)reads.Lines[row]
                    )
                );
            }

            lastRow[reader] = row;
        }

        const string Unordered = "The reads are not in order of time, so clock jumps cannot be seen.";
        return jumps.Count <= MostJumps ? jumps : [new Finding(Severity.Note, "unordered log", Unordered, file, jumps[0].Line)];
    }

    /// <summary>Overlapping downloads that were joined into one file go back too, to a read that is already there.</summary>
    private static bool RepeatsEarlierRead(ReadBatch reads, int row) =>
        reads.Times[..row].LastIndexOf(reads.Times[row]) is >= 0 and var earlier
        && reads.Readers.Codes[earlier] == reads.Readers.Codes[row];

    private static string Span(double seconds) =>
        TimeSpan.FromSeconds(seconds) switch
        {
            { TotalDays: >= 2 and var days } => $"{days:N0} days",
            { TotalHours: >= 2 and var hours } => $"{hours:N0} hours",
            var span => $"{span.TotalMinutes:0.#} minutes",
        };
}
