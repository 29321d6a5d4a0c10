using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>Replicate cultures on one grid of census times, with NaN where a culture was not counted.</summary>
internal sealed class Cultures
{
    public Cultures(Group group, string replicate, string time, string value)
    {
        var cultures = group.Split(replicate);
        Times = [.. group.Rows.Numbers(time).Distinct().Order()];
        Values = [.. cultures.Select(OnGrid)];
        FirstCensus = [.. Values.Select(values => Array.FindIndex(values, double.IsFinite))];
        Steps =
        [
            .. Enumerable
                .Range(0, Times.Length)
                .SelectMany(census =>
                    Enumerable
                        .Range(0, Count)
                        .Where(culture => census > FirstCensus[culture] && double.IsFinite(Values[culture][census]))
                        .Select(culture => (culture, census))
                ),
        ];

        double[] OnGrid(Group culture)
        {
            var values = Array.ConvertAll(Times, _ => double.NaN);
            foreach (var (when, count) in culture.Rows.Numbers(time).Zip(culture.Rows.Numbers(value)))
            {
                ref var cell = ref values[Array.BinarySearch(Times, when)];
                cell = double.IsNaN(cell)
                    ? count
                    : throw new BadDataException(
                        "repeated census",
                        $"{culture.Label} has two rows at {time} {when}. Keep only one."
                    );
            }

            return values;
        }
    }

    public double[] Times { get; }

    /// <summary>By culture, then census.</summary>
    public double[][] Values { get; }

    public int[] FirstCensus { get; }

    /// <summary>The counts that an earlier one predicts, in order of time.</summary>
    public (int Culture, int Census)[] Steps { get; }

    public int Count => Values.Length;
}
