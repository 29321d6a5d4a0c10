using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>A fit's distribution of its response in each class, with each of its predictors given by another term.</summary>
/// <param name="groups">The groups whose effects apply in every year.</param>
/// <param name="yearGroups">Those whose effects apply in a named year.</param>
internal sealed class FitTerm(
    LoadedFit fit,
    OrderedDictionary<string, RateTerm> predictors,
    string[] groups,
    string[] yearGroups,
    Varies own
) : RateTerm(own | Varies.ByDraw | (yearGroups.Length > 0 ? Varies.ByYear : Varies.Never), [.. predictors.Values])
{
    // Building a design costs more than reading a draw from it, so each year's is kept for as long as its predictors stay.
    private readonly Dictionary<Year, (object[] Cells, Prediction Prediction)> _predictions = [];

    public LoadedFit Fit => fit;

    /// <summary>The years for which it has effects.</summary>
    public IReadOnlyList<string> Years => field ??= fit.YearsOf(yearGroups);

    /// <summary>The same fit in each state, where year effects differ from state to state.</summary>
    public IReadOnlyList<FitTerm>? InEachState { get; set; }

    public Distributions In(RateValues values) => (Distributions)values[this];

    public override object Compute(RateValues values)
    {
        if (values.IsSynchronous && InEachState is not null)
        {
            return Synchronised(values.Varied!);
        }

        object[] cells = [.. predictors.Values.Select(term => values[term])];
        if (!_predictions.TryGetValue(values.Year, out var kept) || !kept.Cells.Zip(cells).All(AreEqual))
        {
            kept = (cells, Predict(cells, values.Year));
            _predictions[values.Year] = kept;
        }

        return kept.Prediction.Draw(fit.DrawFor(values.Draw));
    }

    /// <summary>What a year adds to the mean on the scale of the link, averaged over the classes.</summary>
    public double YearEffect(RateValues year)
    {
        var actual = In(year).Predictors[0];
        var typical = In(year.Typical).Predictors[0];
        return actual.Zip(typical, (inYear, usual) => inYear - usual).Average();
    }

    private static bool AreEqual((object One, object Other) cells) =>
        cells.One.Equals(cells.Other) || (cells is (double[] one, double[] other) && one.AsSpan().SequenceEqual(other));

    private static Column ColumnOf(string name, object cells, int rows) =>
        cells is double[] numbers
            ? new NumberColumn(name, numbers.Length == rows ? numbers : Enumerable.Repeat(numbers[0], rows).ToArray())
            : new TextColumn(name, Enumerable.Repeat((string)cells, rows));

    private Prediction Predict(object[] cells, Year year)
    {
        var rows = cells.OfType<double[]>().Select(numbers => numbers.Length).DefaultIfEmpty(1).Max();

        // A table needs a column to have a row, even for a fit with an intercept alone.
        var columns = predictors.Keys.Zip(cells, (name, cell) => ColumnOf(name, cell, rows));
        var table = new Table(columns.DefaultIfEmpty(new NumberColumn(".row", new double[1])));
        if (!Years.Contains(year.Name))
        {
            return fit.Model.At(table, groups);
        }

        // A trend in year is held like any other predictor in the typical year, and follows the year in a named one.
        object cell = year.Name!;
        if (fit.Model.Covariate(fit.YearColumn) is not null && double.TryParse(year.Name, out var number))
        {
            cell = new[] { number };
        }

        return fit.Model.At(table.With(ColumnOf(fit.YearColumn, cell, rows)), [.. groups, .. yearGroups]);
    }

    /// <summary>The typical year, plus the mean over the states of what this year adds to each predictor.</summary>
    private Distributions Synchronised(RateValues year)
    {
        var shared = Array.ConvertAll(In(year.Typical).Predictors, typical => typical.ToArray());
        foreach (var state in InEachState!)
        {
            var actual = state.In(year).Predictors;
            var typical = state.In(year.Typical).Predictors;
            for (var predictor = 0; predictor < shared.Length; predictor++)
            {
                for (var row = 0; row < shared[predictor].Length; row++)
                {
                    shared[predictor][row] += (actual[predictor][row] - typical[predictor][row]) / InEachState.Count;
                }
            }
        }

        return In(year).With(shared);
    }
}
