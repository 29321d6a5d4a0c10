using Quadrat.Core.Tables;
using Quadrat.Ingest.Corrections;

namespace Quadrat.Ingest.DoubleEntry;

/// <summary>The rows of two typings in pairs, whatever their order, and the rows that only one of them has.</summary>
internal sealed class AlignedTypings
{
    private readonly Table _both;

    /// <param name="compared">The columns to compare besides the key.</param>
    public AlignedTypings(SourceRows first, SourceRows second, IReadOnlyList<string> key, IReadOnlyList<string> compared)
    {
        First = first;
        Second = second;
        Key = key;
        Columns = [.. key, .. compared];
        _both = Table.Stack([first.Table.Select(Columns), second.Table.Select(Columns)]);
        OnlyInFirst = [.. Enumerable.Range(0, first.Table.RowCount)];
        OnlyInSecond = [.. Enumerable.Range(0, second.Table.RowCount)];

        // Equal rows go first, so that the rows of a repeated key find their own twins.
        PairBy(Columns, onlyIfUnique: false);
        PairBy(key, onlyIfUnique: false);

        // A slip in the key leaves one row over on each side, and the two agree in everything else.
        foreach (var mistyped in key.Where(_ => compared.Count > 0))
        {
            PairBy([.. Columns.Where(name => name != mistyped)], onlyIfUnique: true);
        }

        Pairs.Sort();
    }

    public SourceRows First { get; }

    public SourceRows Second { get; }

    public IReadOnlyList<string> Key { get; }

    /// <summary>The key and the compared columns.</summary>
    public IReadOnlyList<string> Columns { get; }

    public List<(int First, int Second)> Pairs { get; } = [];

    public List<int> OnlyInFirst { get; }

    public List<int> OnlyInSecond { get; }

    public bool Differ((int First, int Second) pair, string column) =>
        _both[column].Compare(pair.First, InBoth(pair.Second)) != 0;

    private int InBoth(int secondsRow) => First.Table.RowCount + secondsRow;

    /// <summary>Pairs the rows left over that agree in these columns. Where several do, they pair up in order.</summary>
    private void PairBy(IReadOnlyList<string> columns, bool onlyIfUnique)
    {
        var comparer = new RowKey(_both, columns);
        var seconds = OnlyInSecond.ToLookup(InBoth, comparer);
        var found = (
            from firsts in OnlyInFirst.GroupBy(row => row, comparer)
            where !onlyIfUnique || (firsts.Count() == 1 && seconds[firsts.Key].Count() == 1)
            from pair in firsts.Zip(seconds[firsts.Key])
            select pair
        ).ToList();
        Pairs.AddRange(found);
        OnlyInFirst.RemoveAll(found.Select(pair => pair.First).ToHashSet().Contains);
        OnlyInSecond.RemoveAll(found.Select(pair => pair.Second).ToHashSet().Contains);
    }
}
