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
        _times =
        [
            .. new[] { layout.Time, layout.NextTime }
                .OfType<string>()
                .SelectMany(table.Texts)
                .OfType<string>()
                .Distinct()
                .OrderBy(time => double.TryParse(time, out var number) ? number : 0)
                .ThenBy(time => time, StringComparer.Ordinal),
        ];
        _ranks = _times.Index().ToDictionary(time => time.Item, time => time.Index);
        _numbers = layout
            .Measures.Concat(layout.NextMeasures)
            .Append(layout.Alive)
            .OfType<string>()
            .Distinct()
            .ToDictionary(name => name, table.Numbers);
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
        var histories =
            from own in rows.GroupBy(row => row, individual)
            let visits = own.SelectMany(Visits).OrderBy(visit => (visit.Time, !visit.IsNext)).ToList()
            select new History(this, individual.Describe(own.Key), visits, siteTimes[visits[^1].Row]);
        return histories;
    }

    public string When(int time) => _times[time];

    public string Place(int row, int seenFrom) => RowOrigins.Place(Table, row, seenFrom);

    private IEnumerable<Visit> Visits(int row)
    {
        var status = Layout.Alive is null ? double.NaN : _numbers[Layout.Alive][row];
        yield return Visit(Layout.Time, Layout.Measures, Layout.NextTime is null ? status : double.NaN);
        if (Layout.NextTime is { } next && !Table[next].IsMissing(row))
        {
            yield return Visit(next, Layout.NextMeasures, status);
        }

        // Whatever was measured was alive, unless the row says otherwise.
        Visit Visit(string time, IReadOnlyList<string> columns, double alive)
        {
            (string, double Value)[] measures = [.. columns.Select(column => (column, _numbers[column][row]))];
            bool? isAlive = null;
            if (!double.IsNaN(alive))
            {
                isAlive = alive != 0;
            }
            else if (measures.Any(measure => measure.Value > 0))
            {
                isAlive = true;
            }

            return new Visit(row, Rank(time, row), time != Layout.Time, isAlive, measures);
        }
    }

    private int Rank(string column, int row) => _ranks[Table[column].Text(row)!];
}
