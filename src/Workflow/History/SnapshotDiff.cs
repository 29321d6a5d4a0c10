using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.History;

/// <summary>What differs between two states of a pipeline, each given as its entries by stage name.</summary>
public sealed class SnapshotDiff(Store store, IReadOnlyDictionary<string, Entry> before, IReadOnlyDictionary<string, Entry> after)
{
    private IReadOnlyList<Source> Sources => field ??= [.. after.Keys.Union(before.Keys).Select(Compare).OfType<Source>()];

    /// <summary>Counts of rows by source and period: table, period, added, removed, revised.</summary>
    public Table Rows()
    {
        var rows = new TableBuilder("table", "period", "added", "removed", "revised");
        foreach (var source in Sources)
        {
            var added = source.Rows.Added.ToLookup(row => source.PeriodOf(source.After, row));
            var removed = source.Rows.Removed.ToLookup(row => source.PeriodOf(source.Before, row));
            var revised = source.Rows.Revised.ToLookup(pair => source.PeriodOf(source.After, pair.After));
            var periods = added
                .Select(group => group.Key)
                .Union(removed.Select(group => group.Key))
                .Union(revised.Select(group => group.Key));
            var inOrder = periods.OrderBy(NumberOrZero).ThenBy(period => period, StringComparer.Ordinal);
            foreach (var period in inOrder)
            {
                rows.Add(source.Name, period, added[period].Count(), removed[period].Count(), revised[period].Count());
            }
        }

        return rows.Build();
    }

    /// <summary>Every revised cell: table, row (its key), line (in the newer file), column, before, after.</summary>
    public Table Cells()
    {
        var cells = new TableBuilder("table", "row", "line", "column", "before", "after");
        foreach (var source in Sources)
        {
            var columns = RowDiff.ComparedColumns(source.Before, source.After);
            foreach (var (old, row) in source.Rows.Revised.OrderBy(pair => pair.After))
            {
                var key = new RowKey(source.After, source.Key).Describe(row);
                var line = source.After.Has(Table.LineColumn) ? source.After[Table.LineColumn][row] : null;
                foreach (var name in columns.Where(name => source.Before[name].Text(old) != source.After[name].Text(row)))
                {
                    cells.Add(source.Name, key, line, name, source.Before[name].Text(old), source.After[name].Text(row));
                }
            }
        }

        return cells.Build();
    }

    /// <summary>The results that moved, headlines first and then by how far they moved against their uncertainty.</summary>
    public Table Results(IReadOnlyList<string> headline)
    {
        var old = StoredResults.Read(store, before.Values);
        var current = StoredResults.Read(store, after.Values);
        var headlines = headline.ToList();
        var moves = current
            .Keys.Union(old.Keys)
            .Select(MoveOf)
            .Where(move => !move.Before.Equals(move.After))
            .OrderBy(move => headlines.Contains(move.Key) ? headlines.IndexOf(move.Key) : int.MaxValue)
            .ThenByDescending(move => Math.Abs(move.ChangeInSd));
        var table = new TableBuilder("key", "before", "after", "change", "sd", "change_in_sd", "headline");
        foreach (var move in moves)
        {
            table.Add(move.Key, move.Before, move.After, move.Change, move.Sd, move.ChangeInSd, headlines.Contains(move.Key));
        }

        return table.Build();

        Move MoveOf(string key)
        {
            var was = old.GetValueOrDefault(key, StoredResults.Absent);
            var now = current.GetValueOrDefault(key, StoredResults.Absent);
            return new Move(key, was.Value, now.Value, now.Sd);
        }
    }

    private static double NumberOrZero(string? period) => double.TryParse(period, out var number) ? number : 0;

    private Source? Compare(string stage)
    {
        var old = before.GetValueOrDefault(stage);
        var current = after.GetValueOrDefault(stage);
        var isUnchanged = old?.Find(StageOutput.Main)?.Hash == current?.Find(StageOutput.Main)?.Hash;
        if (isUnchanged)
        {
            return null;
        }

        var identity = SourceIdentity.Of(store, current) ?? SourceIdentity.Of(store, old);
        if (identity is null)
        {
            return null;
        }

        var oldRows = MainTable(old);
        var rows = MainTable(current);
        return new Source(stage, oldRows, rows, identity.Key, identity.Period, RowDiff.Between(oldRows, rows, identity.Key));
    }

    private Table MainTable(Entry? entry) => entry?.Find(StageOutput.Main) is { } stored ? store.Read(stored) : new Table();

    /// <summary>One result in both states. It is NaN in a state that lacks it.</summary>
    private sealed record Move(string Key, double Before, double After, double Sd)
    {
        public double Change => After - Before;

        public double ChangeInSd => Sd > 0 ? Change / Sd : double.NaN;
    }

    /// <summary>The two versions of a table that was read from raw files, and how their rows differ.</summary>
    private sealed record Source(string Name, Table Before, Table After, IReadOnlyList<string> Key, string? Period, RowDiff Rows)
    {
        public string? PeriodOf(Table table, int row) => Period is not null && table.Has(Period) ? table[Period].Text(row) : null;
    }
}
