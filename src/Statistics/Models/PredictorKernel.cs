using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// A linear predictor over a <see cref="RowLayout"/>, and its transpose: offset + Σ basis × slope, where a basis is a product
/// of numeric covariates and its slope in a lane is the sum of the coefficients and effects that the lane's levels select.
/// </summary>
internal sealed class PredictorKernel
{
    private readonly int[] _depths;
    private readonly LaneSlopes _intercept;
    private readonly (double[] Values, LaneSlopes Slopes)[] _covariates;

    /// <summary>Null where it is zero throughout.</summary>
    private readonly double[]? _offset;

    public PredictorKernel(LinearPredictor predictor, RowLayout rows, ValueLayout values)
    {
        _depths = rows.SliceDepths;
        _intercept = new LaneSlopes(predictor, 1, rows, values);
        _offset = predictor.Offset is Constant(0) ? null : predictor.Offset.Over(rows.AtPositions);
        var bases = predictor.Columns.Concat(predictor.GroupColumns.Select(group => group.Column)).Select(column => column.Basis);
        _covariates =
        [
            .. bases.Except([1]).Select(basis => (basis.Over(rows.AtPositions), new LaneSlopes(predictor, basis, rows, values))),
        ];
    }

    /// <summary>The most cells that the tables of any one basis have.</summary>
    public int CellCount => _covariates.Select(covariate => covariate.Slopes).Append(_intercept).Max(slopes => slopes.CellCount);

    /// <summary>The intercept is constant down a lane, so it joins the first covariate's pass over the rows.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Evaluate(ReadOnlySpan<double> values, LaneScratch lanes, Span<double> result)
    {
        var sum = MemoryMarshal.Cast<double, Vector512<double>>(result);
        _intercept.Gather(values, lanes.Intercepts, lanes.Cells);
        if (_covariates.Length == 0)
        {
            RepeatDownLanes(lanes.Intercepts, sum);
        }

        for (var k = 0; k < _covariates.Length; k++)
        {
            _covariates[k].Slopes.Gather(values, lanes.Slopes, lanes.Cells);
            var covariate = Lanes.Of(_covariates[k].Values);
            for (int slice = 0, i = 0; slice < _depths.Length; slice++)
            {
                var slope = Lanes.Of(lanes.Slopes)[slice];
                var intercept = Lanes.Of(lanes.Intercepts)[slice];
                for (var end = i + _depths[slice]; i < end; i++)
                {
                    sum[i] = Vector512.MultiplyAddEstimate(covariate[i], slope, k == 0 ? intercept : sum[i]);
                }
            }
        }

        if (_offset is not null)
        {
            TensorPrimitives.Add(result, _offset, result);
        }
    }

    /// <summary>Adds to the gradient by the values, given the derivative by the predictor at each position.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] derivatives, LaneScratch lanes, Span<double> gradient)
    {
        if (_covariates.Length == 0)
        {
            SumDownLanes(derivatives, derivatives, lanes);
        }

        foreach (var (covariate, slopes) in _covariates)
        {
            SumDownLanes(derivatives, covariate, lanes);
            slopes.Scatter(lanes.Slopes, gradient, lanes.Cells);
        }

        _intercept.Scatter(lanes.Intercepts, gradient, lanes.Cells);
    }

    [MethodImpl(Lanes.Hot)]
    private void RepeatDownLanes(double[] ofLanes, Span<Vector512<double>> ofPositions)
    {
        for (int slice = 0, i = 0; slice < _depths.Length; slice++)
        {
            for (var end = i + _depths[slice]; i < end; i++)
            {
                ofPositions[i] = Lanes.Of(ofLanes)[slice];
            }
        }
    }

    /// <summary>Σ derivative and Σ derivative × covariate, which one pass gives for the price of either.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SumDownLanes(double[] derivatives, double[] covariates, LaneScratch lanes)
    {
        var derivative = Lanes.Of(derivatives);
        var covariate = Lanes.Of(covariates);
        for (int slice = 0, i = 0; slice < _depths.Length; slice++)
        {
            var plain = Lanes.All(0);
            var weighted = Lanes.All(0);
            for (var end = i + _depths[slice]; i < end; i++)
            {
                plain += derivative[i];
                weighted += covariate[i] * derivative[i];
            }

            Lanes.Of(lanes.Intercepts)[slice] = plain;
            Lanes.Of(lanes.Slopes)[slice] = weighted;
        }
    }
}

/// <summary>One chain's working memory, with a place for each lane and for each cell of a <see cref="SlopeTable"/>.</summary>
internal sealed record LaneScratch(double[] Intercepts, double[] Slopes, double[] Cells);
