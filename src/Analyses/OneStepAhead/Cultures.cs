using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>A count that an earlier census of its culture predicts.</summary>
internal readonly record struct PredictedCount(int Culture, int Census, int State, double Value);

/// <summary>Replicate cultures on one grid of census times, with NaN where a state was not counted.</summary>
internal sealed class Cultures
{
    // By culture, state and census.
    private readonly double[][][] _values;

    /// <param name="replicate">The column that tells cultures apart, or none for a single series.</param>
    public Cultures(Group group, IReadOnlyList<string> replicate, string time, CountedStates counted)
    {
        var cultures = group.Split(replicate);
        States = counted.Names;
        Times = [.. group.Rows.Numbers(time).Distinct().Order()];
        _values = [.. cultures.Select(culture => OnGrid(culture, time, counted.Columns))];
        FirstCensus = [.. cultures.Select((culture, i) => FirstWholeCensus(culture, _values[i], counted.Columns))];
        Steps =
        [
            .. from census in Enumerable.Range(0, Times.Length)
            from culture in Enumerable.Range(0, Count)
            from state in Enumerable.Range(0, States.Count)
            let value = Value(culture, state, census)
            where census > FirstCensus[culture] && double.IsFinite(value) && !IsAbsent(culture, state)
            select new PredictedCount(culture, census, state, value),
        ];
    }

    /// <summary>The counted states.</summary>
    public IReadOnlyList<string> States { get; }

    public double[] Times { get; }

    /// <summary>For each culture, the first census that counted every state.</summary>
    public int[] FirstCensus { get; }

    /// <summary>In order of time.</summary>
    public PredictedCount[] Steps { get; }

    public int Count => _values.Length;

    public double Value(int culture, int state, int census) => _values[culture][state][census];

    private static int FirstWholeCensus(Group culture, double[][] values, IReadOnlyList<string> columns)
    {
        var whole = Enumerable.Range(0, values[0].Length).Where(census => values.All(state => double.IsFinite(state[census])));
        return whole.Cast<int?>().FirstOrDefault()
            ?? throw new BadDataException(
                "no whole census",
                $"No census of {culture.Label} has all of {string.Join(", ", columns)}, so its equations have no start. "
                    + "Enter 0 for a species that was absent."
            );
    }

    // The zeros of a species that was never put in a culture would be predicted perfectly, and so shrink its variance.
    private bool IsAbsent(int culture, int state) =>
        States.Count > 1 && Array.TrueForAll(_values[culture][state], value => value is 0 or double.NaN);

    private double[][] OnGrid(Group culture, string time, IReadOnlyList<string> columns)
    {
        var times = culture.Rows.Numbers(time);
        if (times.GroupBy(when => when).FirstOrDefault(rows => rows.Count() > 1) is { } repeated)
        {
            var message = $"{culture.Label} has two rows at {time} {repeated.Key}. Keep only one.";
            throw new BadDataException("repeated census", message);
        }

        return [.. columns.Select(OfColumn)];

        double[] OfColumn(string column)
        {
            var counts = times.Zip(culture.Rows.Numbers(column)).Where(row => double.IsFinite(row.Second)).ToDictionary();
            return Array.ConvertAll(Times, when => counts.GetValueOrDefault(when, double.NaN));
        }
    }
}
