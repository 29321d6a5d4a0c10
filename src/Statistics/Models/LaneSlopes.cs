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
    private readonly SparseMatrix _direct;
    private readonly (int[] CellOfLane, int CellCount, SparseMatrix Sums)[] _tables;

    public LaneSlopes(LinearPredictor predictor, Expression basis, RowLayout rows, ValueLayout layout)
    {
        var lanes = rows.AtLanes;
        var effects = predictor
            .GroupColumns.Where(effect => effect.Column.Basis == basis)
            .Select(effect => new SlopeTerm(effect.Column.Indicator(lanes), layout.EffectIndexes(effect, lanes)));
        var coefficients = predictor
            .Columns.Where(column => column.Basis == basis)
            .Select(column => new SlopeTerm(column.Indicator(lanes), layout.IndexOf(column.Name)));
        var tables = SlopeTable.Arrange(effects.Concat(coefficients), lanes.RowCount);
        var directTerms = tables.Where(table => !table.SavesWork).SelectMany(table => table.Terms);
        _direct = SlopeTerm.Matrix(directTerms, [.. Enumerable.Range(0, lanes.RowCount)]);
        _tables = [.. tables.Where(table => table.SavesWork).Select(table => table.Build())];
    }

    /// <param name="cells">Working memory as long as the slopes.</param>
    [MethodImpl(Lanes.Hot)]
    public unsafe void Gather(ReadOnlySpan<double> values, double[] slopes, double[] cells)
    {
        slopes.AsSpan().Clear();
        _direct.AddProduct(values, slopes);
        foreach (var (cellOfLane, cellCount, sums) in _tables)
        {
            cells.AsSpan(0, Lanes.Padded(cellCount)).Clear();
            sums.AddProduct(values, cells);

            // Lanes come in whole vectors, and every cell is in range; checking that again would double the time.
            fixed (
                double* cell = cells,
                    slope = slopes.AsSpan(0, cellOfLane.Length)
            )
            fixed (int* index = cellOfLane)
            {
                for (nint lane = 0; lane < cellOfLane.Length; lane += 2)
                {
                    slope[lane] += cell[index[lane]];
                    slope[lane + 1] += cell[index[lane + 1]];
                }
            }
        }
    }

    /// <summary>Adds to the gradient by the values, given that by each lane's slope.</summary>
    [MethodImpl(Lanes.Hot)]
    public unsafe void Scatter(double[] bySlope, Span<double> gradient, double[] cells)
    {
        _direct.AddTransposedProduct(bySlope, gradient);
        foreach (var (cellOfLane, cellCount, sums) in _tables)
        {
            cells.AsSpan(0, Lanes.Padded(cellCount)).Clear();
            fixed (
                double* cell = cells,
                    slope = bySlope.AsSpan(0, cellOfLane.Length)
            )
            fixed (int* index = cellOfLane)
            {
                // Neighbouring lanes often share a cell, and each addition to it waits for the last, so two halves take turns.
                nint half = cellOfLane.Length / 2;
                for (nint lane = 0; lane < half; lane++)
                {
                    cell[index[lane]] += slope[lane];
                    cell[index[half + lane]] += slope[half + lane];
                }
            }

            sums.AddTransposedProduct(cells, gradient);
        }
    }
}
