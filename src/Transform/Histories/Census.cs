using Quadrat.Core.Tables;

namespace Quadrat.Transform.Histories;

/// <summary>What one row says of an individual at one time.</summary>
/// <param name="Time">The rank of the time among all the census's times.</param>
/// <param name="IsNext">Whether it is the second visit of a row that holds a transition.</param>
/// <param name="IsAlive">Null where the row does not say.</param>
internal sealed record Visit(int Row, int Time, bool IsNext, bool? IsAlive, (string Column, double Value)[] Measures);

/// <summary>Something wrong in a history, placed at a row of the census.</summary>
internal sealed record HistoryFault(int Row, string? Column, string Message);

/// <summary>One individual's visits in order of time; of two records of a visit, the earlier row's comes first.</summary>
/// <param name="SiteTimes">The times at which rows start at its site, in order.</param>
internal sealed record History(Census Census, string Name, IReadOnlyList<Visit> Visits, IReadOnlyList<int> SiteTimes);

/// <summary>A table of marked individuals, rearranged as their histories.</summary>
internal sealed class Census
{
    private readonly List<string> _times;
    private readonly Dictionary<string, int> _ranks;
    private readonly Dictionary<string, double[]> _numbers;

    public Census(Table table, CensusLayout layout)
    {
        Table = table;
        Layout = layout;
        _times = TimesInOrder(table, layout);
        _ranks = _times.Index().ToDictionary(time => time.Item, time => time.Index);
        string?[] numberColumns = [.. layout.Measures, .. layout.NextMeasures, layout.Alive];
        _numbers = numberColumns.OfType<string>().Distinct().ToDictionary(name => name, table.Numbers);
    }

    public Table Table { get; }

    public CensusLayout Layout { get; }

    public IEnumerable<History> Histories()
    {
        var individual = new RowKey(Table, Layout.Individual);
        var site = new RowKey(Table, Layout.Site);
        var rows = Enumerable
            .Range(0, Table.RowCount)
            .Where(row => individual.IsComplete(row) && !Table[Layout.Time].IsMissing(row));
        var siteTimes = rows.GroupBy(row => row, row => Rank(Layout.Time, row), site)
            .ToDictionary(times => times.Key, times => times.Distinct().Order().ToList(), site);
        foreach (var ownRows in rows.GroupBy(row => row, individual))
        {
            // At one time, the visit that ends a transition comes before the one that starts the next.
            var visits = ownRows.SelectMany(Visits).OrderBy(visit => visit.Time).ThenByDescending(visit => visit.IsNext).ToList();
            var timesAtLastSite = siteTimes[visits[^1].Row];
            yield return new History(this, individual.Describe(ownRows.Key), visits, timesAtLastSite);
        }
    }

    public string When(int time) => _times[time];

    public string Place(int row, int seenFrom) => RowOrigins.Place(Table, row, seenFrom);

    /// <summary>Numbers are ordered by their value, and dates by their text, which starts with the year.</summary>
    private static List<string> TimesInOrder(Table table, CensusLayout layout)
    {
        string?[] columns = [layout.Time, layout.NextTime];
        var times = columns.OfType<string>().SelectMany(table.Texts).OfType<string>().Distinct();
        var byValue = times.OrderBy(time => double.TryParse(time, out var number) ? number : 0);
        return [.. byValue.ThenBy(time => time, StringComparer.Ordinal)];
    }

    /// <summary>A row's one or two visits. In a transition, the status is that at the second.</summary>
    private IEnumerable<Visit> Visits(int row)
    {
        var status = Layout.Alive is null ? double.NaN : _numbers[Layout.Alive][row];
        var firstStatus = Layout.NextTime is null ? status : double.NaN;
        yield return VisitIn(row, Layout.Time, Layout.Measures, firstStatus);
        if (Layout.NextTime is { } next && !Table[next].IsMissing(row))
        {
            yield return VisitIn(row, next, Layout.NextMeasures, status);
        }
    }

    /// <summary>Whatever was measured was alive, unless its status says otherwise.</summary>
    private Visit VisitIn(int row, string timeColumn, IReadOnlyList<string> measureColumns, double status)
    {
        (string, double Value)[] measures = [.. measureColumns.Select(column => (column, _numbers[column][row]))];
        bool? isAlive = null;
        if (!double.IsNaN(status))
        {
            isAlive = status != 0;
        }
        else if (measures.Any(measure => measure.Value > 0))
        {
            isAlive = true;
        }

        return new Visit(row, Rank(timeColumn, row), IsNext: timeColumn != Layout.Time, isAlive, measures);
    }

    private int Rank(string column, int row) => _ranks[Table[column].Text(row)!];
}
