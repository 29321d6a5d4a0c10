using System.Runtime.CompilerServices;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// The slope of one basis in each lane: the sum of the coefficients and effects that the lane's levels select. Where there are
/// many lanes, as with an effect for each individual, terms are first summed in a few <see cref="SlopeTable"/>s for the lanes to
/// look up.
/// </summary>
internal sealed class LaneSlopes
{
    /// <summary>From the values to the lanes, for the terms that are in no table.</summary>
    private readonly SparseMatrix _direct;

    /// <summary>From the values to the cells of all the tables.</summary>
    private readonly SparseMatrix _sums;

    /// <summary>From those cells to the lanes.</summary>
    private readonly SparseMatrix _lookUps;

    [MethodImpl(Lanes.Hot)]
    public LaneSlopes(LinearPredictor predictor, Expression basis, RowLayout rows, ValueLayout layout)
    {
        var laneCount = rows.AtLanes.RowCount;
        var direct = new List<SparseEntry>();
        var sums = new List<SparseEntry>();
        var lookUps = new List<SparseEntry>();
        foreach (var table in SlopeTable.Arrange(TermsOf(predictor, basis, rows, layout), laneCount))
        {
            if (table.SavesWork)
            {
                table.AddEntries(CellCount, sums, lookUps);
                CellCount += table.CellCount;
            }
            else
            {
                table.AddEntriesOfLanes(direct);
            }
        }

        _direct = new SparseMatrix(laneCount, direct);
        _sums = new SparseMatrix(CellCount, sums);
        _lookUps = new SparseMatrix(laneCount, lookUps);
    }

    public int CellCount { get; }

    /// <param name="cells">Working memory with a place for each cell, padded to whole vectors.</param>
    [MethodImpl(Lanes.Hot)]
    public void Gather(ReadOnlySpan<double> values, double[] slopes, double[] cells)
    {
        _direct.AddProduct(values, null, slopes);
        if (CellCount > 0)
        {
            _sums.AddProduct(values, null, cells);
            _lookUps.AddProduct(cells, slopes, slopes);
        }
    }

    /// <summary>Adds to the gradient by the values, given that by each lane's slope.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Scatter(double[] bySlope, Span<double> gradient, double[] cells)
    {
        _direct.AddTransposedProduct(bySlope, gradient);
        if (CellCount > 0)
        {
            cells.AsSpan(0, Lanes.Padded(CellCount)).Clear();
            _lookUps.AddTransposedProduct(bySlope, cells);
            _sums.AddTransposedProduct(cells, gradient);
        }
    }

    private static IEnumerable<SlopeTerm> TermsOf(LinearPredictor predictor, Expression basis, RowLayout rows, ValueLayout layout)
    {
        var lanes = rows.AtLanes;
        var effects = predictor
            .GroupColumns.Where(effect => effect.Column.Basis == basis)
            .Select(effect => new SlopeTerm(effect.Column.Indicator(lanes), layout.EffectIndexes(effect, lanes)));
        var coefficients = predictor
            .Columns.Where(column => column.Basis == basis)
            .Select(column => new SlopeTerm(column.Indicator(lanes), layout.IndexOf(column.Name)));
        return effects.Concat(coefficients);
    }
}
