using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.Visits;

/// <summary>
/// Joins screened reads into visits. In a tag's own sequence, a read at the same reader at most <c>gap</c> seconds after
/// the one before continues its visit. An interval runs from the start of a visit to the start of the next in that trial.
/// </summary>
internal sealed class VisitTable
{
    private const int VisitsBetweenCollections = 2_000_000;

    private readonly TrialCalendar _calendar;
    private readonly double _gap;
    private readonly bool _trims;
    private readonly CodedText _tags;
    private readonly CodedText _trials;
    private readonly CodedText _readers;
    private readonly double[] _times;
    private readonly double[] _rewards;
    private readonly double[] _intervals;

    /// <param name="trim">Whether a tag's first and last interval in a trial are left out, unless it has only one.</param>
    /// <param name="nameOf">A tag as the table of tags spells it.</param>
    public VisitTable(ReadsByTag reads, TrialCalendar calendar, double gap, bool trim, Func<string, string> nameOf)
    {
        _calendar = calendar;
        _gap = gap;
        _trims = trim;
        var count = reads.Tags.Sum(tag => CountVisits(tag.Reads));
        _tags = new CodedText(count, tag => nameOf(reads.Tags[tag].Tag));
        _trials = new CodedText(count, calendar.Name);
        _readers = new CodedText(count, reader => reads.Readers[reader]);
        _times = new double[count];
        _rewards = new double[count];
        _intervals = new double[count];
        foreach (var (index, tag) in reads.Tags.Index())
        {
            var before = Visits;
            ReadOnlySpan<TagRead> rest = tag.Reads;
            while (!rest.IsEmpty)
            {
                rest = AddTrial(index, rest);
            }

            // The visits take over the memory of the reads as they go.
            tag.Release();
            if (Visits / VisitsBetweenCollections > before / VisitsBetweenCollections)
            {
                Heap.Trim();
            }
        }
    }

    public int Visits { get; private set; }

    public int Intervals { get; private set; }

    public int TrimmedIntervals { get; private set; }

    public Table Build() =>
        new(
            _tags.ToColumn("tag", "The tag that was read"),
            _trials.ToColumn("trial", "The trial under way"),
            _readers.ToColumn("reader", "The reader that was visited"),
            new NumberColumn("time", _times) { Description = "Start of the visit, in seconds since 1970" },
            new NumberColumn("reward", _rewards) { Description = "Sum of the rewards logged during the visit" },
            new NumberColumn("interval", _intervals) { Description = "Seconds since the previous visit began, unless trimmed" }
        );

    /// <summary>Rewards are held in single precision, so their sum is cut back to the digits that were logged.</summary>
    private static double TotalReward(ReadOnlySpan<TagRead> visit)
    {
        decimal? total = null;
        foreach (var read in visit)
        {
            if (!float.IsNaN(read.Reward))
            {
                total = (total ?? 0) + (decimal)read.Reward;
            }
        }

        return (double?)total ?? double.NaN;
    }

    private int CountVisits(ReadOnlySpan<TagRead> reads)
    {
        var visits = 0;
        while (!reads.IsEmpty)
        {
            visits++;
            reads = reads[FirstVisitLength(reads)..];
        }

        return visits;
    }

    private int FirstVisitLength(ReadOnlySpan<TagRead> reads)
    {
        var length = 1;
        while (
            length < reads.Length
            && reads[length].Reader == reads[0].Reader
            && Elapsed(reads[length - 1].Time, reads[length].Time) <= _gap
            && _calendar.TrialAt(reads[length].Time) == _calendar.TrialAt(reads[0].Time)
        )
        {
            length++;
        }

        return length;
    }

    /// <summary>To the millisecond, since a difference of two large times carries rounding error.</summary>
    private static double Elapsed(double from, double to) => Math.Round(to - from, 3);

    /// <summary>Adds the visits of the trial that the reads begin in, and returns the reads after it.</summary>
    private ReadOnlySpan<TagRead> AddTrial(int tag, ReadOnlySpan<TagRead> reads)
    {
        var first = Visits;
        var trial = _calendar.TrialAt(reads[0].Time);
        while (!reads.IsEmpty && _calendar.TrialAt(reads[0].Time) == trial)
        {
            var visit = reads[..FirstVisitLength(reads)];
            _tags.Set(Visits, tag);
            _trials.Set(Visits, trial);
            _readers.Set(Visits, visit[0].Reader);
            _times[Visits] = visit[0].Time;
            _rewards[Visits] = TotalReward(visit);
            _intervals[Visits] = Visits == first ? double.NaN : Elapsed(_times[Visits - 1], visit[0].Time);
            Visits++;
            reads = reads[visit.Length..];
        }

        Intervals += Visits - first - 1;
        if (_trims && Visits - first > 2)
        {
            _intervals[first + 1] = double.NaN;
            _intervals[Visits - 1] = double.NaN;
            Intervals -= 2;
            TrimmedIntervals += 2;
        }

        return reads;
    }

    /// <summary>A text column filled by index, so that no string is touched for each row.</summary>
    private sealed class CodedText(int rows, Func<int, string?> textOf)
    {
        private readonly int[] _codes = new int[rows];
        private readonly Dictionary<int, int> _codeOfIndex = [];
        private readonly OrderedDictionary<string, int> _levels = [];

        public void Set(int row, int index)
        {
            if (!_codeOfIndex.TryGetValue(index, out var code))
            {
                code = CodeOf(textOf(index));
                _codeOfIndex[index] = code;
            }

            _codes[row] = code;
        }

        public TextColumn ToColumn(string name, string description) =>
            new(name, _codes, [.. _levels.Keys]) { Description = description };

        private int CodeOf(string? text)
        {
            if (text is null)
            {
                return TextColumn.MissingCode;
            }

            _levels.TryAdd(text, _levels.Count);
            return _levels[text];
        }
    }
}
