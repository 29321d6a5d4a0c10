using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Releases;

/// <summary>Notices a release that lacks much of the one that it replaces, as when a file holds only the new year.</summary>
internal sealed class LostRows(string? period, IReadOnlyList<string> key)
{
    /// <summary>A period with less than this share of an average one's rows is likely a slip that has been mended.</summary>
    private const double SmallestShareOfAPeriod = 0.1;

    /// <summary>The share of rows that mending and weeding may take from one release to the next.</summary>
    private const double LargestShareWeeded = 0.1;

    /// <summary>Judges by the period if there is one, else by the key, and else by the number of rows.</summary>
    public IEnumerable<Finding> Between(InputFile previous, Table before, InputFile latest, Table after)
    {
        var loss = Loss(before, after);
        var message =
            $"This release replaces {previous.Name}, but lacks {loss} that it had. If the files are parts of one table, "
            + "set take = \"all\". If the loss is meant, move the earlier file away.";
        return loss is null ? [] : [new Finding(Severity.Warning, "rows lost", message, latest.Path)];
    }

    private string? Loss(Table before, Table after)
    {
        if (period is not null)
        {
            return LostPeriods(before, after, period);
        }

        return key.Count > 0 ? LostKeys(before, after, key) : IfMany(before.RowCount - after.RowCount, before);
    }

    private static string? LostPeriods(Table before, Table after, string period)
    {
        var kept = after.Texts(period).ToHashSet();
        var periods = before.Texts(period).OfType<string>().CountBy(text => text).ToList();
        var fewestRows = SmallestShareOfAPeriod * before.RowCount / Math.Max(1, periods.Count);
        var lost = periods.Where(rows => !kept.Contains(rows.Key) && rows.Value >= fewestRows).Select(rows => rows.Key).ToList();
        return lost.Count == 0 ? null : $"the rows for {period} {Wording.FirstFew(lost, most: 6, separator: ", ")}";
    }

    private static string? LostKeys(Table before, Table after, IReadOnlyList<string> key)
    {
        var both = Table.Stack([after.Select(key), before.Select(key)]);
        var kept = Enumerable.Range(0, after.RowCount).ToHashSet(new RowKey(both, key));
        var lost = Enumerable.Range(after.RowCount, before.RowCount).Count(row => !kept.Contains(row));
        return IfMany(lost, before);
    }

    private static string? IfMany(int lost, Table before) =>
        lost > LargestShareWeeded * before.RowCount ? $"{lost:N0} of the {before.RowCount:N0} rows" : null;
}
