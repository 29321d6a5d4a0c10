using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Curvature;

/// <summary>
/// The lower half of Q in a log density of −xᵀQx / 2, in the rows of group effects, from which those effects can be integrated
/// out one by one from the last. That links unknowns that shared no data. The rows of the smaller groups are dense and keep such
/// links; those of very large groups keep only the links of their pattern, which loses nothing if the later groups are nested in
/// them.
/// </summary>
internal sealed class PrecisionMatrix
{
    /// <summary>Dense rows cost up to the cube of their number.</summary>
    private const int MostDenseRows = 1500;

    private readonly CurvaturePattern _pattern;
    private readonly double[][] _rows;
    private readonly int[] _everyColumn;

    public PrecisionMatrix(CurvaturePattern pattern)
    {
        _pattern = pattern;

        // Nothing is integrated out before the last group, so its rows gain no links.
        var dense = pattern.Groups.SkipLast(1).LastOrDefault(group => group.End <= MostDenseRows);
        _everyColumn = [.. Enumerable.Range(0, dense?.End ?? 0)];
        _rows = new double[pattern.Columns.Length][];
        for (var row = pattern.FirstEffect; row < _rows.Length; row++)
        {
            _rows[row] = new double[IsDense(row) ? Lanes.Padded(row + 1) : pattern.Columns[row].Length];
        }
    }

    public bool IsDense(int row) => row < _everyColumn.Length;

    /// <summary>The unknowns that a row has entries for, in order and ending with its own.</summary>
    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<int> Columns(int row) => IsDense(row) ? _everyColumn.AsSpan(0, row + 1) : _pattern.Columns[row];

    /// <summary>An entry for each of the row's <see cref="Columns"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public Span<double> Entries(int row) => _rows[row].AsSpan(0, Columns(row).Length);

    /// <summary>The entry at a place in the pattern's columns of a row.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref double InPattern(int row, int place) => ref _rows[row][IsDense(row) ? _pattern.Columns[row][place] : place];

    /// <summary>The entry that joins two effects of one level.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref double WithinLevel(int row, int otherRow) => ref Entries(Math.Max(row, otherRow))[^(1 + Math.Abs(row - otherRow))];

    /// <summary>
    /// Q_ij −= Q_ki Q_kj / Q_kk for earlier i and j. Row k stays, and gives the effect's mean given the earlier unknowns.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void IntegrateOut(int last)
    {
        var columns = Columns(last);
        var entries = Entries(last);
        for (var place = 0; place < columns.Length - 1; place++)
        {
            var row = columns[place];
            var share = entries[place] / entries[^1];
            if (row < _pattern.FirstEffect || share == 0)
            {
                continue;
            }

            if (IsDense(last))
            {
                Lanes.AddScaled(_rows[last], -share, _rows[row]);
            }
            else
            {
                Subtract(row, columns[..(place + 1)], entries, share);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Subtract(int row, ReadOnlySpan<int> columns, ReadOnlySpan<double> entries, double share)
    {
        var ownColumns = Columns(row);
        var place = 0;
        for (var i = 0; i < columns.Length; i++)
        {
            place = IsDense(row) ? columns[i] : place;
            while (ownColumns[place] < columns[i])
            {
                place++;
            }

            if (ownColumns[place] == columns[i])
            {
                _rows[row][place] -= share * entries[i];
            }
        }
    }
}
