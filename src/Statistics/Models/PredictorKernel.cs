using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// A linear predictor over a <see cref="RowLayout"/>, and its transpose: offset + Σ basis × slope, where a basis is a product
/// of numeric covariates and its slope in a lane is the sum of the coefficients and effects that the lane's levels select.
/// </summary>
internal sealed class PredictorKernel
{
    private readonly int[] _depths;
    private readonly double[] _offset;
    private readonly Basis[] _bases;

    public PredictorKernel(LinearPredictor predictor, RowLayout rows, ValueLayout values)
    {
        (_depths, _offset) = (rows.SliceDepths, predictor.Offset.Over(rows.AtPositions));
        var bases = predictor.Columns.Concat(predictor.GroupColumns.Select(group => group.Column)).Select(column => column.Basis);
        _bases =
        [
            .. bases
                .Distinct()
                .Select(basis => new Basis(
                    basis.Over(rows.AtPositions),
                    [
                        .. predictor
                            .Columns.Where(column => column.Basis == basis)
                            .Select(column => new Coefficient(column.Indicator(rows.AtLanes), values.IndexOf(column.Name))),
                    ],
                    [
                        .. predictor
                            .GroupColumns.Where(group => group.Column.Basis == basis)
                            .Select(group => new Effect(
                                group.Column.Indicator(rows.AtLanes),
                                values.EffectIndexes(group, rows.AtLanes)
                            )),
                    ]
                )),
        ];
    }

    /// <param name="laneSlopes">Working memory with a place for each lane.</param>
    [MethodImpl(Lanes.Hot)]
    public void Evaluate(ReadOnlySpan<double> values, double[] laneSlopes, Span<double> result)
    {
        var sum = MemoryMarshal.Cast<double, Vector512<double>>(result);
        ReadOnlySpan<Vector512<double>> soFar = Lanes.Of(_offset);
        if (_bases.Length == 0)
        {
            soFar.CopyTo(sum);
        }

        foreach (var basis in _bases)
        {
            basis.GatherSlopes(values, laneSlopes);
            var covariate = Lanes.Of(basis.Covariate);
            for (int slice = 0, i = 0; slice < _depths.Length; slice++)
            {
                var slope = Lanes.Of(laneSlopes)[slice];
                for (var end = i + _depths[slice]; i < end; i++)
                {
                    sum[i] = Vector512.MultiplyAddEstimate(covariate[i], slope, soFar[i]);
                }
            }

            soFar = sum;
        }
    }

    /// <summary>Adds to the gradient by the values, given the derivative by the predictor at each position.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] derivatives, double[] laneSums, Span<double> gradient)
    {
        var derivative = Lanes.Of(derivatives);
        foreach (var basis in _bases)
        {
            var covariate = Lanes.Of(basis.Covariate);
            for (int slice = 0, i = 0; slice < _depths.Length; slice++)
            {
                var sum = Lanes.All(0);
                for (var end = i + _depths[slice]; i < end; i++)
                {
                    sum += covariate[i] * derivative[i];
                }

                Lanes.Of(laneSums)[slice] = sum;
            }

            basis.ScatterSums(laneSums, gradient);
        }
    }

    private sealed record Coefficient(double[] Indicator, int Index);

    private sealed record Effect(double[] Indicator, int[] IndexOfLane);

    private sealed record Basis(double[] Covariate, Coefficient[] Coefficients, Effect[] Effects)
    {
        [MethodImpl(Lanes.Hot)]
        public void GatherSlopes(ReadOnlySpan<double> values, double[] slopes)
        {
            Array.Clear(slopes);
            foreach (var (indicator, index) in Coefficients)
            {
                Lanes.AddScaled(indicator, values[index], slopes);
            }

            foreach (var (indicator, indexOfLane) in Effects)
            {
                for (var lane = 0; lane < slopes.Length; lane++)
                {
                    slopes[lane] += indicator[lane] * values[indexOfLane[lane]];
                }
            }
        }

        [MethodImpl(Lanes.Hot)]
        public void ScatterSums(double[] sums, Span<double> gradient)
        {
            foreach (var (indicator, index) in Coefficients)
            {
                gradient[index] += Lanes.Dot(indicator, sums);
            }

            foreach (var (indicator, indexOfLane) in Effects)
            {
                for (var lane = 0; lane < sums.Length; lane++)
                {
                    gradient[indexOfLane[lane]] += indicator[lane] * sums[lane];
                }
            }
        }
    }
}
