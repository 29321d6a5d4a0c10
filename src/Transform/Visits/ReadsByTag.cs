using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.ReaderLogs;

namespace Quadrat.Transform.Visits;

/// <summary>The reads of every log, gathered by tag. A first pass counts them, so that no array is copied to grow.</summary>
internal sealed class ReadsByTag
{
    private readonly IReadOnlyList<ParsedLog> _logs;

    /// <summary>A read's origin is its line, counted on through all the logs, so that one number places it.</summary>
    private readonly int[] _linesBefore;

    public ReadsByTag(IReadOnlyList<ParsedLog> logs, Work work)
    {
        _logs = logs;
        _linesBefore = new int[logs.Count + 1];
        var (counts, names) = Count(logs);
        if (names.Count > ushort.MaxValue)
        {
            throw new BadDataException(
                "too many readers",
                $"The logs name {names.Count:N0} readers, and the limit is {ushort.MaxValue:N0}. "
                    + "Check which column is read as the reader."
            );
        }

        Readers = [.. names.Order(StringComparer.Ordinal)];
        Tags = [.. counts.OrderBy(tag => tag.Key, StringComparer.Ordinal).Select(tag => new TagReads(tag.Key, tag.Value))];
        var tags = Tags.ToDictionary(tag => tag.Tag, StringComparer.OrdinalIgnoreCase);
        var readers = Readers
            .Index()
            .ToDictionary(reader => reader.Item, reader => (ushort)reader.Index, StringComparer.OrdinalIgnoreCase);
        for (var log = 0; log < logs.Count; log++)
        {
            _linesBefore[log + 1] = _linesBefore[log];
            foreach (var batch in logs[log].Batches)
            {
                work.Progress((double)log / logs.Count);
                _linesBefore[log + 1] = Distribute(batch, _linesBefore[log], tags, readers);
            }
        }
    }

    public IReadOnlyList<string> Readers { get; }

    public IReadOnlyList<TagReads> Tags { get; }

    /// <summary>The index of the log that a read came from.</summary>
    public int LogOf(int origin)
    {
        var low = 0;
        var high = _logs.Count - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (origin > _linesBefore[middle + 1])
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    public Finding At(int origin, Severity severity, string rule, string message) =>
        new(severity, rule, message, _logs[LogOf(origin)].File, origin - _linesBefore[LogOf(origin)]);

    private static (Dictionary<string, int> ReadsOfTag, HashSet<string> Readers) Count(IEnumerable<ParsedLog> logs)
    {
        var counts = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var readers = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var batch in logs.SelectMany(log => log.Batches))
        {
            readers.UnionWith(batch.Readers.Levels);
            var completeRows = Enumerable.Range(0, batch.Count).Where(batch.IsComplete);
            foreach (var (code, count) in completeRows.CountBy(row => batch.Tags.Codes[row]))
            {
                var tag = batch.Tags.Levels[code];
                counts[tag] = counts.GetValueOrDefault(tag) + count;
            }
        }

        return (counts, readers);
    }

    /// <returns>The origin of the batch's last row.</returns>
    private static int Distribute(
        ReadBatch batch,
        int linesBefore,
        Dictionary<string, TagReads> tags,
        Dictionary<string, ushort> readers
    )
    {
        var tagOf = batch.Tags.Levels.Select(tags.GetValueOrDefault).ToArray();
        var readerOf = batch.Readers.Levels.Select(reader => readers[reader]).ToArray();
        var origin = linesBefore;
        for (var row = 0; row < batch.Count; row++)
        {
            origin = checked(linesBefore + (int)batch.Lines[row]);
            if (batch.IsComplete(row))
            {
                var read = new TagRead(batch.Times[row], readerOf[batch.Readers.Codes[row]], (float)batch.Reward(row), origin);
                tagOf[batch.Tags.Codes[row]]!.Add(read);
            }
        }

        return origin;
    }
}

/// <summary>The reads of one tag, in an array that is sized in advance.</summary>
internal sealed class TagReads(string tag, int capacity)
{
    private TagRead[] _reads = new TagRead[capacity];
    private int _count;

    public string Tag { get; } = tag;

    public Span<TagRead> Reads => _reads.AsSpan(0, _count);

    public void Add(TagRead read) => _reads[_count++] = read;

    public void KeepFirst(int count) => _count = count;

    public void Release()
    {
        _reads = [];
        _count = 0;
    }
}
