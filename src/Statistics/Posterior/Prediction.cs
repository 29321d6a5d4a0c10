using System.Numerics.Tensors;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Posterior;

/// <summary>A fitted model at some rows, prepared once and then read for any draw or any row, from any thread.</summary>
public sealed class Prediction
{
    private readonly FittedModel _model;
    private readonly OrderedDictionary<string, PredictorRows> _predictors = [];
    private readonly Dictionary<string, double[]> _locationColumns;
    private readonly double[]? _trials,
        _logSigma;

    internal Prediction(FittedModel model, Table rows, GroupEffectDraws effects)
    {
        (_model, RowCount) = (model, rows.RowCount);
        RefuseUnknownLevels(rows);
        foreach (var predictor in model.Design.Predictors)
        {
            _predictors[predictor.Name] = new PredictorRows(model, predictor, rows, effects);
        }

        _locationColumns = Formula.LocationColumns.Where(rows.Has).ToDictionary(name => name, rows.Numbers);
        _trials = Formula.Trials.Names().All(rows.Has) ? Formula.Trials.Over(rows) : null;
        if (model.Design.HasConstantSigma)
        {
            _logSigma = model.Draws(ModelFormula.SigmaName);
            TensorPrimitives.Log(_logSigma, _logSigma);
        }
    }

    public int RowCount { get; }

    private ModelFormula Formula => _model.Design.Formula;

    /// <summary>The response's distribution at each row under one draw.</summary>
    public Distributions Draw(int draw)
    {
        var predictors = FamilyPredictors(RowCount, predictor => predictor.OverRows(draw), column => column);
        return new Distributions(
            _logSigma is null ? predictors : [.. predictors, Repeated(_logSigma[draw], RowCount)],
            [_model.FamilyOfDraw[draw]],
            _trials ?? [1]
        );
    }

    /// <summary>The response's distribution at one row under each draw.</summary>
    public Distributions Row(int row)
    {
        var count = _model.DrawCount;
        var predictors = FamilyPredictors(count, predictor => predictor.OverDraws(row), column => Repeated(column[row], count));
        return new Distributions(
            _logSigma is null ? predictors : [.. predictors, [.. _logSigma]],
            _model.FamilyOfDraw,
            [_trials?[row] ?? 1]
        );
    }

    /// <summary>The draws at one row of a predictor that has its own formula, such as a parameter of a non-linear mean.</summary>
    public double[] Predictor(string name, int row) =>
        _predictors.GetValueOrDefault(name)?.OverDraws(row)
        ?? throw new PipelineException(
            $"The model of {_model.Response} has no predictor \"{name}\". {Spelling.Suggest(name, _predictors.Keys)}"
        );

    private static double[] Repeated(double value, int count) => [.. Enumerable.Repeat(value, count)];

    private double[][] FamilyPredictors(int count, Func<PredictorRows, double[]> evaluate, Func<double[], double[]> spread)
    {
        if (_model.Categories.Count > 0)
        {
            return [.. _predictors.Values.Select(evaluate)];
        }

        var values = _predictors.ToDictionary(predictor => predictor.Key, predictor => evaluate(predictor.Value));
        foreach (var name in Formula.LocationColumns)
        {
            values[name] = spread(
                _locationColumns.GetValueOrDefault(name)
                    ?? throw new PipelineException($"The mean of {_model.Response} needs a column \"{name}\" to predict from.")
            );
        }

        return [Formula.Location.Over(values, count), .. _predictors.Keys.Where(Formula.IsScale).Select(name => values[name])];
    }

    private void RefuseUnknownLevels(Table rows)
    {
        foreach (var column in Formula.Covariates.Select(covariate => covariate.Column).OfType<string>().Where(rows.Has))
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
