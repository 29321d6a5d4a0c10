using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.ReaderLogs;

namespace Quadrat.Transform.Visits;

/// <summary>
/// Sorts each tag's reads and sets aside exact repeats, then unknown tags, then reads outside trials, counting each.
/// </summary>
/// <param name="knownTags">Null accepts every tag.</param>
internal sealed class ReadScreen(
    IReadOnlyList<ParsedLog> logs,
    ReadsByTag reads,
    IReadOnlyDictionary<string, string>? knownTags,
    TrialCalendar trials
)
{
    private const double SecondsInADay = 86_400;
    private const int MostUnknownTagsListed = 50;

    private readonly LogTally[] _tallies = [.. logs.Select(_ => new LogTally())];
    private readonly List<(string Tag, Tally Reads)> _unknownTags = [];
    private readonly Tally _betweenTrials = new();

    public long Repeats => _tallies.Sum(log => log.Repeats);

    public long UnknownTagReads => _tallies.Sum(log => log.UnknownTag);

    public long OutsideTrials => _tallies.Sum(log => log.OutsideTrials);

    public IEnumerable<Finding> Findings => UnknownTagFindings().Concat(OutsideFindings());

    public void Apply(TagReads tag)
    {
        var all = tag.Reads;
        all.Sort();
        var unknown = knownTags?.ContainsKey(tag.Tag) == false ? new Tally() : null;
        var kept = 0;
        TagRead? previous = null;
        foreach (var read in all)
        {
            if (previous?.Repeats(read) == true)
            {
                TallyOf(read).Repeats++;
            }
            else if (unknown is not null)
            {
                TallyOf(read).UnknownTag++;
                unknown.Add(read);
            }
            else if (trials.TrialAt(read.Time) == TrialCalendar.Outside)
            {
                TallyOf(read).OutsideTrials++;
                var isFar = trials.SecondsToNearestTrial(read.Time) > SecondsInADay;
                var outside = isFar ? TallyOf(read).FarFromTrials : _betweenTrials;
                outside.Add(read);
            }
            else
            {
                all[kept++] = read;
            }

            previous = read;
        }

        tag.KeepFirst(kept);
        if (unknown is not null)
        {
            _unknownTags.Add((tag.Tag, unknown));
        }
    }

    public Table ByFile()
    {
        var table = new TableBuilder("file", "reads", "repeats", "unknown_tag", "outside_trials");
        foreach (var (log, tally) in logs.Zip(_tallies))
        {
            table.Add(log.File, log.Reads, tally.Repeats, tally.UnknownTag, tally.OutsideTrials);
        }

        return table.Build();
    }

    private static string SetAside(long count) => count == 1 ? "1 read was set aside" : $"{count:N0} reads were set aside";

    private LogTally TallyOf(TagRead read) => _tallies[reads.LogOf(read.Origin)];

    private IEnumerable<Finding> UnknownTagFindings()
    {
        foreach (var (tag, tally) in _unknownTags.OrderByDescending(tag => tag.Reads.Count).Take(MostUnknownTagsListed))
        {
            yield return reads.At(
                tally.FirstOrigin,
                Severity.Warning,
                "unknown tag",
                $"Tag {tag} is not in the table of tags, so {SetAside(tally.Count)}. This is the first. "
                    + "If the tag is yours, add it."
            );
        }

        if (_unknownTags.Count > MostUnknownTagsListed)
        {
            yield return new Finding(
                Severity.Warning,
                "unknown tag",
                $"{_unknownTags.Count - MostUnknownTagsListed:N0} more tags, with fewer reads, are not in the table of tags."
            );
        }
    }

    private IEnumerable<Finding> OutsideFindings()
    {
        foreach (var far in _tallies.Select(log => log.FarFromTrials).Where(far => far.Count > 0))
        {
            yield return reads.At(
                far.FirstOrigin,
                Severity.Warning,
                "reads far from any trial",
                $"{SetAside(far.Count)} for being more than a day from any trial. This is the first. "
                    + "Check the reader's clock, and that every trial is listed."
            );
        }

        if (_betweenTrials.Count > 0)
        {
            yield return reads.At(
                _betweenTrials.FirstOrigin,
                Severity.Note,
                "reads between trials",
                $"In all the logs, {SetAside(_betweenTrials.Count)} for falling between trials. This is the first."
            );
        }
    }

    /// <summary>The reads of one log that were set aside, by reason.</summary>
    private sealed class LogTally
    {
        public long Repeats { get; set; }

        public long UnknownTag { get; set; }

        public long OutsideTrials { get; set; }

        public Tally FarFromTrials { get; } = new();
    }

    /// <summary>A number of reads, and the first of them, at which their finding is placed.</summary>
    private sealed class Tally
    {
        public long Count { get; private set; }

        public int FirstOrigin { get; private set; } = int.MaxValue;

        public void Add(TagRead read)
        {
            Count++;
            FirstOrigin = Math.Min(FirstOrigin, read.Origin);
        }
    }
}
