using Quadrat.Core.Tables;
using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>
/// Quantities named by a few keys, each with one value a draw. Stored, it has the keys and then a column a draw.
/// </summary>
internal sealed class SampleTable(params string[] keyNames)
{
    private readonly OrderedDictionary<object?[], (object?[] Keys, List<double> Samples)> _rows = new(new SameKeys());

    public IEnumerable<(object?[] Keys, List<double> Samples)> Rows => _rows.Values;

    /// <summary>A quantity's values so far, to read or to add to.</summary>
    public List<double> this[params object?[] keys]
    {
        get
        {
            if (!_rows.TryGetValue(keys, out var row))
            {
                row = (keys, []);
                _rows[keys] = row;
            }

            return row.Samples;
        }
    }

    /// <summary>
    /// The mean, sd, median and central 95% interval; all NaN if any draw is undefined. One draw has no interval.
    /// </summary>
    public static (double Mean, double Sd, double Median, double Lower, double Upper) Summarise(IReadOnlyList<double> samples)
    {
        if (!samples.All(double.IsFinite))
        {
            return (double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);
        }

        var summary = DrawSummary.Of(samples);
        var hasInterval = samples.Count > 1;
        var lower = hasInterval ? summary.Lower : double.NaN;
        var upper = hasInterval ? summary.Upper : double.NaN;
        return (summary.Mean, summary.Sd, summary.Median, lower, upper);
    }

    /// <summary>The share of draws in which something holds; NaN if any draw is undefined.</summary>
    public static double Share(IReadOnlyList<double> samples, Func<double, bool> holds) =>
        samples.Any(double.IsNaN) ? double.NaN : samples.Count(holds) / (double)samples.Count;

    public Table Store()
    {
        var draws = Rows.Select(row => row.Samples.Count).FirstOrDefault();
        return new Table([.. KeyColumns(), .. Enumerable.Range(0, draws).Select(ColumnOf)]);

        NumberColumn ColumnOf(int draw) => new($"{draw + 1}", Rows.Select(row => row.Samples[draw]).ToArray());
    }

    /// <summary>Adds the draws of a stored table after those already here.</summary>
    public void Append(Table stored)
    {
        var draws = stored.Columns.Skip(keyNames.Length).Cast<NumberColumn>().ToList();
        for (var row = 0; row < stored.RowCount; row++)
        {
            object?[] keys = [.. keyNames.Select(key => stored[key][row])];
            this[keys].AddRange(draws.Select(draw => draw.Values[row]));
        }
    }

    public Table Summary()
    {
        var table = new TableBuilder([.. keyNames, "mean", "sd", "median", "lower", "upper"]);
        foreach (var (keys, samples) in Rows)
        {
            var (mean, sd, median, lower, upper) = Summarise(samples);
            table.Add([.. keys, mean, sd, median, lower, upper]);
        }

        return table.Build();
    }

    private IEnumerable<Column> KeyColumns() =>
        keyNames.Select((name, i) => Column.FromCells(name, [.. Rows.Select(row => row.Keys[i])]));

    /// <summary>Numbers are equal by value, since a stored table gives back as a long what went in as an int.</summary>
    private sealed class SameKeys : IEqualityComparer<object?[]>
    {
        public bool Equals(object?[]? one, object?[]? other)
        {
            for (var i = 0; i < one!.Length; i++)
            {
                if (!AreSame(one[i], other![i]))
                {
                    return false;
                }
            }

            return true;
        }

        public int GetHashCode(object?[] keys)
        {
            var hash = 0;
            foreach (var key in keys)
            {
                hash = HashCode.Combine(hash, IsNumber(key) ? ValueOf(key).GetHashCode() : key?.GetHashCode());
            }

            return hash;
        }

        private static bool AreSame(object? one, object? other) =>
            object.Equals(one, other) || (IsNumber(one) && IsNumber(other) && ValueOf(one) == ValueOf(other));

        private static bool IsNumber(object? key) => key is int or long or double;

        private static double ValueOf(object? key) => Convert.ToDouble(key);
    }
}
