using MathNet.Numerics.Statistics;
using Quadrat.Analyses.BoostedTrees;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.PatternCheck;

/// <summary>The response, or one of its categories, at each row, with three forecasts of it.</summary>
internal sealed record HeldOutResponse(string Name, double[] Observed)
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
        _model = model;
        _rows = rows;
        Weights = WeightsOf(model, rows);
        var response = model.Design.Response(rows);
        var groupOfRow = rows.Texts(holdOut);
        Responses = ResponsesOf(model, response, model.Design.Formula.Trials.Over(rows));
        var byGroup = Enumerable.Range(0, rows.RowCount).ToLookup(row => groupOfRow[row]);
        Groups = [.. rows.Levels(holdOut).Select(level => byGroup[level].ToArray())];
    }

    public double[] Weights { get; }

    public IReadOnlyList<HeldOutResponse> Responses { get; }

    public IReadOnlyList<int[]> Groups { get; }

    /// <summary>A row counts once for each of its trials, times its weight.</summary>
    public static double[] WeightsOf(FittedModel model, Table rows)
    {
        var formula = model.Design.Formula;
        return (formula.Trials * formula.Additions.Weights).Over(rows);
    }

    /// <summary>Whether every fold leaves something to learn from: some rows, and each category.</summary>
    public bool CanLearn(int folds)
    {
        if (Groups.Count <= 1)
        {
            return false;
        }

        return _model.Categories.Count == 0 || GroupFolds.Deal(Groups, folds).All(fold => HasEveryCategory(fold.Training));

        bool HasEveryCategory(int[] rows) => Responses.All(response => rows.Any(row => response.Observed[row] > 0));
    }

    public void Make(IEnumerable<string> predictors, int folds, Work work)
    {
        var trees = new TreeRegression([.. TreeRegression.Features(_rows, predictors)], _rows.RowCount);
        var treeWeights = _model.Family.HasTrials || Weights.Any(weight => weight != 1) ? Weights : null;
        var (least, most) = RangeOfMean(_model.Family.Link);
        foreach (var (fold, (training, heldOut)) in GroupFolds.Deal(Groups, folds).Index())
        {
            work.Progress((double)fold / folds);
            var refitted = PopulationFit.Refit(_model, _rows.Take(training)).At(_rows).Draw(0);
            foreach (var (index, response) in Responses.Index())
            {
                var formula =
                    _model.Categories.Count == 0
                        ? refitted.Means()
                        : [.. Enumerable.Range(0, _rows.RowCount).Select(row => refitted.Probability(row, index))];
                var average = training.Sum(row => Weights[row] * response.Observed[row]) / training.Sum(row => Weights[row]);
                double[] errors = [.. response.Observed.Zip(formula, (observed, forecast) => observed - forecast)];
                var corrections = trees.Predict(errors, treeWeights, training, heldOut);
                foreach (var (row, correction) in heldOut.Zip(corrections))
                {
                    response.Average[row] = average;
                    response.Formula[row] = formula[row];
                    response.Trees[row] = Math.Clamp(formula[row] + correction, least, most);
                }
            }
        }
    }

    public double SquaredError(
        IEnumerable<int> rows,
        IEnumerable<HeldOutResponse> responses,
        Func<HeldOutResponse, double[]> forecast
    ) => responses.Sum(response => rows.Sum(row => Weights[row] * Math.Pow(response.Observed[row] - forecast(response)[row], 2)));

    /// <summary>The rows split by group, without the groups that have none of them.</summary>
    public List<int[]> ByGroup(IEnumerable<int> rows)
    {
        var chosen = rows.ToHashSet();
        return [.. Groups.Select(group => Array.FindAll(group, chosen.Contains)).Where(group => group.Length > 0)];
    }

    /// <summary>The standard error of the formula's mean error on some rows, with groups as the independent units.</summary>
    public double StandardErrorOfBias(int[] rows, HeldOutResponse response)
    {
        var bias = Mean(rows, response.Observed) - Mean(rows, response.Formula);
        var sums = ByGroup(rows)
            .ConvertAll(group => group.Sum(row => Weights[row] * (response.Observed[row] - response.Formula[row] - bias)));
        return sums.StandardDeviation() * Math.Sqrt(sums.Count) / rows.Sum(row => Weights[row]);
    }

    public double Mean(int[] rows, double[] values) =>
        rows.Sum(row => Weights[row] * values[row]) / rows.Sum(row => Weights[row]);

    /// <summary>The response for each trial, or else an indicator of each of its categories.</summary>
    private static List<HeldOutResponse> ResponsesOf(FittedModel model, double[] response, double[] trials)
    {
        if (model.Categories.Count == 0)
        {
            double[] perTrial = [.. response.Zip(trials, (value, count) => value / count)];
            return [new HeldOutResponse(model.Response, perTrial)];
        }

        var indicators = new List<HeldOutResponse>();
        foreach (var (index, category) in model.Categories.Index())
        {
            indicators.Add(new HeldOutResponse(category, Array.ConvertAll(response, value => value == index ? 1.0 : 0)));
        }

        return indicators;
    }

    /// <summary>The trees' correction is added on the scale of the response, so it could leave the range of the link.</summary>
    private static (double Least, double Most) RangeOfMean(Link link)
    {
        if (link == Link.Logit)
        {
            return (0, 1);
        }

        var least = link == Link.Log ? 0 : double.NegativeInfinity;
        return (least, double.PositiveInfinity);
    }
}
