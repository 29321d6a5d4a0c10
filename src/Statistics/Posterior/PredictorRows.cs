using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Posterior;

/// <summary>One linear predictor at some rows: a matrix of rows by draws, computed a line at a time.</summary>
internal sealed class PredictorRows
{
    private readonly int _drawCount;
    private readonly double[] _offset;
    private readonly List<Contribution> _contributions;

    public PredictorRows(FittedModel model, LinearPredictor predictor, Table rows, GroupEffectDraws effects)
    {
        _drawCount = model.DrawCount;
        _offset = predictor.Offset.Over(rows);
        _contributions =
        [
            .. predictor.Columns.Select(column => new Contribution(column.Values(rows), null, [model.Column(column.Name)])),
        ];
        foreach (var smooth in predictor.Smooths)
        {
            _contributions.AddRange(
                smooth
                    .Values(rows)
                    .Zip(smooth.WeightNames, (values, name) => new Contribution(values, null, [model.Column(name)]))
            );
        }

        foreach (var column in predictor.GroupColumns.Where(effects.Includes))
        {
            var levelOfRow = column.Grouping.LevelOfEach(rows);
            var levels = levelOfRow.Distinct().ToList();
            var draws = levels.Select(level => effects.Of(column, level)).ToArray();
            _contributions.Add(new Contribution(column.Column.Values(rows), levelOfRow.IndexesIn(levels), draws));
        }
    }

    [MethodImpl(Lanes.Hot)]
    public double[] OverRows(int draw)
    {
        var sum = (double[])_offset.Clone();
        foreach (var (values, levelOfRow, drawsOfLevel) in _contributions)
        {
            var coefficients = new double[drawsOfLevel.Length];
            for (var level = 0; level < coefficients.Length; level++)
            {
                coefficients[level] = drawsOfLevel[level]?.Values[draw] ?? 0;
            }

            for (var row = 0; row < sum.Length; row++)
            {
                sum[row] += values[row] * coefficients[levelOfRow?[row] ?? 0];
            }
        }

        return sum;
    }

    public double[] OverDraws(int row)
    {
        var sum = new double[_drawCount];
        Array.Fill(sum, _offset[row]);
        foreach (var (values, levelOfRow, drawsOfLevel) in _contributions)
        {
            if (values[row] != 0 && drawsOfLevel[levelOfRow?[row] ?? 0] is { } draws)
            {
                TensorPrimitives.MultiplyAdd(draws.Values, values[row], sum, sum);
            }
        }

        return sum;
    }

    /// <summary>A column times its coefficient. Without <paramref name="LevelOfRow"/>, all rows share one coefficient.</summary>
    private sealed record Contribution(double[] Values, int[]? LevelOfRow, NumberColumn?[] DrawsOfLevel);
}
