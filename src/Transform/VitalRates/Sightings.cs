using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.VitalRates;

/// <summary>A census table as each individual's sightings in order of time, one to a census.</summary>
internal sealed class Sightings
{
    private readonly Table _table;
    private readonly CensusColumns _columns;
    private readonly CensusRules _rules;
    private readonly double[] _times;
    private readonly double[] _alive;
    private readonly double[] _survived;
    private readonly double[] _sizes;
    private readonly double[] _nextSizes;
    private readonly double[] _offspring;

    public Sightings(Table table, CensusColumns columns, CensusRules rules)
    {
        _table = table;
        _columns = columns;
        _rules = rules;
        _times = table.Numbers(columns.Time);
        _alive = Checked(columns.Alive, value => value is 0 or 1, "is not 0 or 1");
        _survived = Checked(columns.Survived, value => value is 0 or 1, "is not 0 or 1");
        _offspring = Checked(columns.Offspring, value => value >= 0, "is negative, which no number of offspring can be");
        _sizes = Sizes(columns.Size);
        _nextSizes = Sizes(columns.NextSize);

        var individual = new RowKey(table, columns.Individual);
        var rows = Enumerable.Range(0, table.RowCount).Where(row => individual.IsComplete(row) && double.IsFinite(_times[row]));
        var usable = rows.ToList();
        UnnamedRows = table.RowCount - usable.Count;
        Calendar = new CensusCalendar(usable.Select(row => _times[row]), rules.Interval);

        var sites = new Dictionary<int, int>(new RowKey(table, columns.Site));
        usable.ForEach(row => sites.TryAdd(row, row));
        All = [.. usable.SelectMany(row => InRow(row, sites[row]))];
        Individuals = [.. All.GroupBy(sighting => sighting.Row, individual).Select(OneToACensus)];
    }

    public CensusCalendar Calendar { get; }

    public IReadOnlyList<Sighting> All { get; }

    public IReadOnlyList<IReadOnlyList<Sighting>> Individuals { get; }

    /// <summary>The number of rows that lack an individual or a time.</summary>
    public int UnnamedRows { get; }

    /// <summary>The rows that repeat an individual within one census.</summary>
    public List<int> RepeatedRows { get; } = [];

    private IEnumerable<Sighting> InRow(int row, int site)
    {
        var census = Calendar.CensusAt(_times[row]);
        var own = new Sighting(row, census, site, true, _sizes[row], Label(_columns.Stage, row)) { Offspring = _offspring[row] };
        var nothingIsMeasured = (_columns.Size ?? _columns.Stage ?? _columns.Alive) is null;
        if (own.IsMeasured || nothingIsMeasured || !double.IsNaN(_alive[row]) || _offspring[row] > 0)
        {
            yield return own with
            {
                IsAlive = _alive[row] != 0,
            };
        }

        var next = new Sighting(row, census + 1, site, _survived[row] != 0, _nextSizes[row], Label(_columns.NextStage, row));
        if (next.IsMeasured || !double.IsNaN(_survived[row]))
        {
            yield return next with
            {
                IsFromEarlierRow = true,
            };
        }
    }

    /// <summary>
    /// Of several records of a census, a living one wins, then a measured one, then the census's own first row.
    /// </summary>
    private List<Sighting> OneToACensus(IEnumerable<Sighting> sightings)
    {
        var kept = new List<Sighting>();
        foreach (var records in sightings.GroupBy(sighting => sighting.Census).OrderBy(records => records.Key))
        {
            RepeatedRows.AddRange(records.Where(record => !record.IsFromEarlierRow).Skip(1).Select(record => record.Row));
            kept.Add(records.MinBy(record => (!record.IsAlive, !record.IsMeasured, record.IsFromEarlierRow))!);
        }

        return kept;
    }

    private string? Label(string? column, int row) => column is null ? null : _table[column].Text(row);

    /// <summary>Field sheets write 0 for what could not be measured, unless sizes go below 0, as logarithms do.</summary>
    private double[] Sizes(string? column)
    {
        var complaint = $"is negative, and so has no {_rules.Scale.Word()}";
        var sizes = Checked(column, size => size >= 0 || _rules.Scale == SizeScale.Raw, complaint);
        var zeroIsASize = sizes.Any(size => size < 0);
        return zeroIsASize ? sizes : Array.ConvertAll(sizes, size => size == 0 ? double.NaN : size);
    }

    private double[] Checked(string? column, Func<double, bool> isValid, string complaint)
    {
        var values = column is null ? [.. Enumerable.Repeat(double.NaN, _table.RowCount)] : _table.Numbers(column);
        var errors = new FindingList();
        foreach (var (row, value) in values.Index().Where(cell => !double.IsNaN(cell.Item) && !isValid(cell.Item)))
        {
            var message = $"{value} {complaint}. Correct the cell, or declare it as a spelling of missing.";
            errors.Add(Finding.AtRow(Severity.Error, "impossible value", message, _table, row, column));
        }

        BadDataException.ThrowIfAny(errors.ToList());
        return values;
    }
}
