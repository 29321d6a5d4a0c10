using MathNet.Numerics.Statistics;
using Quadrat.Analyses.BoostedTrees;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.PatternCheck;

/// <summary>The response, or one of its categories, at each row, with three forecasts of it.</summary>
internal sealed record Outcome(string Name, double[] Observed)
{
    /// <summary>The plain mean of the other groups.</summary>
    public double[] Average { get; } = new double[Observed.Length];

    public double[] Formula { get; } = new double[Observed.Length];

    /// <summary>The formula's forecast with the trees' correction.</summary>
    public double[] Trees { get; } = new double[Observed.Length];
}

/// <summary>
/// Forecasts each group of rows, such as a year, from other groups alone: by the formula, and by boosted trees that start from
/// the formula and learn its errors. Trees that started from nothing would spend their effort on the trend that the formula
/// already has.
/// </summary>
internal sealed class HeldOutForecasts
{
    private readonly FittedModel _model;
    private readonly Table _rows;

    public HeldOutForecasts(FittedModel model, Table rows, string holdOut)
    {
        (_model, _rows) = (model, rows);
        Weights = model.Design.Formula.Trials.Over(rows);
        var (response, groupOfRow) = (model.Design.Response(rows), rows.Texts(holdOut));
        Outcomes =
            model.Categories.Count == 0
                ? [new Outcome(model.Response, [.. response.Zip(Weights, (value, trials) => value / trials)])]
                :
                [
                    .. model.Categories.Select(
                        (category, index) => new Outcome(category, Array.ConvertAll(response, value => value == index ? 1.0 : 0))
                    ),
                ];
        var byGroup = Enumerable.Range(0, rows.RowCount).ToLookup(row => groupOfRow[row]);
        Groups = [.. rows.Levels(holdOut).Select(level => byGroup[level].ToArray())];
    }

    /// <summary>A binomial row counts once for each of its trials.</summary>
    public double[] Weights { get; }

    public IReadOnlyList<Outcome> Outcomes { get; }

    public IReadOnlyList<int[]> Groups { get; }

    /// <summary>Whether every fold leaves something to learn from: some rows, and each category.</summary>
    public bool CanLearn(int folds) =>
        Groups.Count > 1
        && (
            _model.Categories.Count == 0
            || Folds.Deal(Groups, folds).All(fold => Outcomes.All(outcome => fold.Training.Any(row => outcome.Observed[row] > 0)))
        );

    public void Make(IEnumerable<string> predictors, int folds, Work work)
    {
        var trees = new TreeRegression([.. TreeRegression.Features(_rows, predictors)], _rows.RowCount);
        var (least, most) =
            _model.Family.Link == Link.Logit
                ? (0, 1)
                : (_model.Family.Link == Link.Log ? 0 : double.NegativeInfinity, double.PositiveInfinity);
        foreach (var (fold, (training, heldOut)) in Folds.Deal(Groups, folds).Index())
        {
            work.Progress((double)fold / folds);
            var refitted = PopulationFit.Refit(_model, _rows.Take(training)).At(_rows).Draw(0);
            foreach (var (index, outcome) in Outcomes.Index())
            {
                var formula =
                    _model.Categories.Count == 0
                        ? refitted.Means()
                        : [.. Enumerable.Range(0, _rows.RowCount).Select(row => refitted.Probability(row, index))];
                var average = training.Sum(row => Weights[row] * outcome.Observed[row]) / training.Sum(row => Weights[row]);
                double[] errors = [.. outcome.Observed.Zip(formula, (observed, forecast) => observed - forecast)];
                var corrections = trees.Predict(errors, _model.Family.HasTrials ? Weights : null, training, heldOut);
                foreach (var (row, correction) in heldOut.Zip(corrections))
                {
                    (outcome.Average[row], outcome.Formula[row]) = (average, formula[row]);
                    outcome.Trees[row] = Math.Clamp(formula[row] + correction, least, most);
                }
            }
        }
    }

    public double SquaredError(IEnumerable<int> rows, IEnumerable<Outcome> outcomes, Func<Outcome, double[]> forecast) =>
        outcomes.Sum(outcome => rows.Sum(row => Weights[row] * Math.Pow(outcome.Observed[row] - forecast(outcome)[row], 2)));

    /// <summary>The rows split by group, without the groups that have none of them.</summary>
    public List<int[]> ByGroup(IEnumerable<int> rows)
    {
        var chosen = rows.ToHashSet();
        return [.. Groups.Select(group => Array.FindAll(group, chosen.Contains)).Where(group => group.Length > 0)];
    }

    /// <summary>Of the formula's mean error on some rows, with groups as the independent units.</summary>
    public double StandardErrorOfBias(int[] rows, Outcome outcome)
    {
        var bias = Mean(rows, outcome.Observed) - Mean(rows, outcome.Formula);
        var sums = ByGroup(rows)
            .ConvertAll(group => group.Sum(row => Weights[row] * (outcome.Observed[row] - outcome.Formula[row] - bias)));
        return sums.StandardDeviation() * Math.Sqrt(sums.Count) / rows.Sum(row => Weights[row]);
    }

    public double Mean(int[] rows, double[] values) =>
        rows.Sum(row => Weights[row] * values[row]) / rows.Sum(row => Weights[row]);
}
