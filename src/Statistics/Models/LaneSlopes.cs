using System.Runtime.CompilerServices;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>The slope of one basis in each lane: the sum of the coefficients and effects that the lane's levels select.</summary>
internal sealed class LaneSlopes(LinearPredictor predictor, Expression basis, RowLayout rows, ValueLayout layout)
{
    private readonly (double[] Indicator, int Index)[] _coefficients =
    [
        .. from column in predictor.Columns
        where column.Basis == basis
        select (column.Indicator(rows.AtLanes), layout.IndexOf(column.Name)),
    ];

    private readonly (double[] Indicator, int[] IndexOfLane)[] _effects =
    [
        .. from effect in predictor.GroupColumns
        where effect.Column.Basis == basis
        select (effect.Column.Indicator(rows.AtLanes), layout.EffectIndexes(effect, rows.AtLanes)),
    ];

    [MethodImpl(Lanes.Hot)]
    public void Gather(ReadOnlySpan<double> values, double[] slopes)
    {
        Array.Clear(slopes);
        foreach (var (indicator, index) in _coefficients)
        {
            Lanes.AddScaled(indicator, values[index], slopes);
        }

        foreach (var (indicator, indexOfLane) in _effects)
        {
            for (var lane = 0; lane < slopes.Length; lane++)
            {
                slopes[lane] += indicator[lane] * values[indexOfLane[lane]];
            }
        }
    }

    /// <summary>Adds to the gradient by the values, given that by each lane's slope.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Scatter(double[] bySlope, Span<double> gradient)
    {
        foreach (var (indicator, index) in _coefficients)
        {
            gradient[index] += Lanes.Dot(indicator, bySlope);
        }

        foreach (var (indicator, indexOfLane) in _effects)
        {
            for (var lane = 0; lane < bySlope.Length; lane++)
            {
                gradient[indexOfLane[lane]] += indicator[lane] * bySlope[lane];
            }
        }
    }
}
