using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Posterior;

/// <summary>A fitted model at some rows, prepared once and then read for any draw or any row, from any thread.</summary>
public sealed class Prediction
{
    private readonly FittedModel _model;
    private readonly OrderedDictionary<string, PredictorRows> _predictors = [];
    private readonly Dictionary<string, double[]> _locationColumns;
    private readonly double[]? _trials;
    private readonly double[]? _errors;
    private readonly ResponseRange[]? _limits;

    internal Prediction(FittedModel model, Table rows, GroupEffectDraws effects)
    {
        _model = model;
        RowCount = rows.RowCount;
        RefuseUnknownLevels(rows);
        foreach (var predictor in model.Design.Predictors)
        {
            _predictors[predictor.Name] = new PredictorRows(model, predictor, rows, effects);
        }

        _locationColumns = Formula.LocationColumns.Where(rows.Has).ToDictionary(name => name, rows.Numbers);

        // The mean for each trial needs no trials, unless the response is truncated.
        var additions = Formula.Additions;
        _trials = additions.IsTruncated || Formula.Trials.Names().All(rows.Has) ? Formula.Trials.Over(rows) : null;
        _limits = additions.IsTruncated ? model.Design.Limits(rows) : null;
        if (additions.StandardError is { } error)
        {
            _errors = error.Names().All(rows.Has) ? error.Over(rows) : new double[RowCount];
        }
    }

    public int RowCount { get; }

    private ModelFormula Formula => _model.Design.Formula;

    /// <summary>The response's distribution at each row under one draw.</summary>
    public Distributions Draw(int draw)
    {
        var predictors = FamilyPredictors(
            RowCount,
            predictor => predictor.OverRows(draw),
            column => column,
            draws => Repeated(draws[draw], RowCount)
        );
        return new Distributions(_model.Family, predictors, _trials ?? [1], _limits);
    }

    /// <summary>The response's distribution at one row under each draw.</summary>
    public Distributions Row(int row)
    {
        var count = _model.DrawCount;
        var predictors = FamilyPredictors(
            count,
            predictor => predictor.OverDraws(row),
            column => Repeated(column[row], count),
            draws => draws
        );
        return new Distributions(_model.Family, predictors, [_trials?[row] ?? 1], _limits is null ? null : [_limits[row]]);
    }

    /// <summary>The draws at one row of a predictor that has its own formula, such as a parameter of a non-linear mean.</summary>
    public double[] Predictor(string name, int row) =>
        _predictors.GetValueOrDefault(name)?.OverDraws(row)
        ?? throw new PipelineException(
            $"The model of {_model.Response} has no predictor \"{name}\". {Spelling.Suggest(name, _predictors.Keys)}"
        );

    private static double[] Repeated(double value, int count) => [.. Enumerable.Repeat(value, count)];

    /// <summary>The columns that the family reads, with an element for each row or for each draw.</summary>
    /// <param name="evaluate">A linear predictor at each element.</param>
    /// <param name="spread">A column of the rows at each element.</param>
    /// <param name="choose">The draws of a constant at each element.</param>
    private double[][] FamilyPredictors(
        int count,
        Func<PredictorRows, double[]> evaluate,
        Func<double[], double[]> spread,
        Func<double[], double[]> choose
    )
    {
        if (_model.Design.HasPredictorForEachCategory)
        {
            return [.. _predictors.Values.Select(evaluate)];
        }

        var values = _predictors.ToDictionary(predictor => predictor.Key, predictor => evaluate(predictor.Value));
        foreach (var name in Formula.LocationColumns)
        {
            if (!_locationColumns.TryGetValue(name, out var column))
            {
                throw new PipelineException($"The mean of {_model.Response} needs a column \"{name}\" to predict from.");
            }

            values[name] = spread(column);
        }

        double[][] columns = [Formula.Location.Over(values, count), .. _model.Family.Parameters.Select(ColumnOf)];
        if (_errors is not null)
        {
            columns[KnownErrors.ScaleColumn] = [.. spread(_errors).Zip(columns[KnownErrors.ScaleColumn], KnownErrors.LogScale)];
        }

        return columns;

        // Only a scale that known errors replace has neither a formula nor draws.
        double[] ColumnOf(FamilyParameter parameter) =>
            Formula.ParameterOf(parameter.Name) is not null ? values[parameter.Name]
            : _model.LinkedConstants.TryGetValue(parameter.Name, out var draws) ? choose(draws)
            : Repeated(double.NegativeInfinity, count);
    }

    private void RefuseUnknownLevels(Table rows)
    {
        var factors = Formula.Covariates.Where(covariate => _model.Design.LevelsOf(covariate) is not null);
        foreach (var column in factors.Select(factor => factor.Label).Where(rows.Has))
        {
            if (_model.Levels(column) is { } levels && rows.Texts(column).Except(levels).ToList() is [var unknown, ..])
            {
                throw new QuadratException(
                    $"The model of {_model.Response} cannot predict for {column} = \"{unknown}\": no fitted row has that level. "
                        + Spelling.Suggest(unknown ?? "", levels),
                    ExitCode.BadData
                );
            }
        }
    }
}
