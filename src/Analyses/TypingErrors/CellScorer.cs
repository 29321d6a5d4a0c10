using MathNet.Numerics.Statistics;
using Quadrat.Analyses.BoostedTrees;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.TypingErrors;

/// <summary>How far a measurement lies from what the rest of its row leads one to expect.</summary>
/// <param name="Score">See <see cref="SlipEvidence"/>.</param>
internal sealed record ScoredCell(int Row, string Column, double Value, double Expected, double Score);

/// <summary>Predicts each measurement from the others in its row, with trees that have not seen that row.</summary>
internal sealed class CellScorer
{
    private const int FoldCount = 3;
    private const int RowsPerSizeClass = 100;
    private const int MostSizeClasses = 10;

    // The mean absolute deviation of a normal variate is its standard deviation over this.
    private static readonly double SdPerDeviation = Math.Sqrt(Math.PI / 2);

    private readonly Table _table;
    private readonly List<Measure> _measures;
    private readonly List<double[]> _predictors;

    public CellScorer(Table table, IEnumerable<string> measures, IEnumerable<string> predictors)
    {
        _table = table;
        _measures = [.. measures.Select(name => new Measure(name, table.Numbers(name)))];
        _predictors = [.. TreeRegression.Features(table, predictors)];
    }

    /// <summary>Every cell of one measure that has anything to be predicted from.</summary>
    public IEnumerable<ScoredCell> In(int index)
    {
        var measure = _measures[index];
        var expected = Expected(measure, [.. _measures.Where(other => other != measure)]);
        var errors = Difference(measure.Scaled, expected);
        var rows = Enumerable.Range(0, _table.RowCount).Where(row => double.IsFinite(errors[row])).ToList();

        // Small individuals are measured less exactly and change more, so each class of size has its own spread.
        var classes = Math.Clamp(rows.Count / RowsPerSizeClass, 1, MostSizeClasses);
        var scored =
            from sizeClass in rows.OrderBy(row => expected[row]).Chunk(rows.Count / classes + 1)
            let spread = Spread([.. sizeClass.Select(row => Math.Abs(errors[row]))])
            from row in sizeClass
            let score = SlipEvidence.Of(errors[row] / spread, measure.Tenfold / spread)
            select new ScoredCell(row, measure.Name, measure.Values[row], measure.Unscale(expected[row]), score);
        return scored;
    }

    /// <summary>Trees follow a straight line badly and one slip misleads them, so they start from the others' median.</summary>
    private double[] Expected(Measure measure, List<Measure> others)
    {
        var rows = Enumerable.Range(0, _table.RowCount);
        double[] typical = [.. rows.Select(row => others.Count == 0 ? 0 : Median(others.Select(other => other.Scaled[row])))];
        var departures = others.Select(other => Difference(other.Scaled, typical));
        var trees = new TreeRegression([typical, .. departures, .. _predictors], _table.RowCount);
        var target = Difference(measure.Scaled, typical);
        var expected = typical.ToArray();
        var known = rows.Where(row => double.IsFinite(target[row])).Chunk(1).ToList();
        foreach (var (training, heldOut) in GroupFolds.Deal(known, FoldCount))
        {
            foreach (var (row, correction) in heldOut.Zip(trees.Predict(target, null, training, heldOut)))
            {
                expected[row] += correction;
            }
        }

        return expected;
    }

    private static double[] Difference(double[] left, double[] right) => [.. left.Zip(right, (a, b) => a - b)];

    private static double Median(IEnumerable<double> values) => ArrayStatistics.MedianInplace([.. values.Where(double.IsFinite)]);

    /// <summary>
    /// Caps the largest errors, so that slips do not hide one another. The floor is for columns that follow exactly.
    /// </summary>
    private static double Spread(double[] distances)
    {
        var cap = distances.Quantile(0.95);
        return Math.Max(SdPerDeviation * distances.Average(distance => Math.Min(distance, cap)), 0.01);
    }

    /// <summary>
    /// A column on the log scale, where a slipped decimal point is the same error at every size, and standardised.
    /// </summary>
    private sealed class Measure
    {
        private readonly double? _offset;
        private readonly double _mean;
        private readonly double _sd;

        public Measure(string name, double[] values)
        {
            Name = name;
            Values = values;

            _offset = OffsetFor(values);
            var logs = _offset is { } offset ? Array.ConvertAll(values, value => Math.Log(value + offset)) : values;
            (_mean, _sd) = logs.Where(double.IsFinite).MeanStandardDeviation();
            Scaled = Array.ConvertAll(logs, value => (value - _mean) / _sd);
        }

        public string Name { get; }

        public double[] Values { get; }

        public double[] Scaled { get; }

        /// <summary>A factor of ten on this scale; for a column with no logarithm, a standard deviation stands in.</summary>
        public double Tenfold => _offset is null ? 1 : Math.Log(10) / _sd;

        public double Unscale(double scaled) =>
            _offset is { } offset ? Math.Max(0, Math.Exp(_mean + _sd * scaled) - offset) : _mean + _sd * scaled;

        /// <summary>What is added before the logarithm is taken, so that zeros have one; null if any value is negative.</summary>
        private static double? OffsetFor(double[] values)
        {
            if (values.Any(value => value < 0))
            {
                return null;
            }

            var smallestPositive = values.Where(value => value > 0).DefaultIfEmpty(1).Min();
            return values.Contains(0) ? smallestPositive / 2 : 0;
        }
    }
}
