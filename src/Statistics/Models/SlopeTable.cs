using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Terms whose sum is worked out once for each <i>cell</i>, which is a combination of their levels that occurs. A plant's effect
/// and its plot's share one table, and a year's and a treatment's another, so a lane needs two look-ups however many terms there
/// are.
/// </summary>
internal sealed class SlopeTable
{
    /// <summary>The work of a lane's look-up in a table, beside that of summing one effect.</summary>
    private const double LookUpWork = 0.6;

    /// <summary>
    /// A cell of over this many lanes is split in up to eight, so that additions to it need not wait for each other.
    /// </summary>
    private const int CrowdedCell = 32;

    private readonly int[] _cellOfLane;
    private readonly int _cellCount;

    private SlopeTable(List<SlopeTerm> terms, int[] cellOfLane, int cellCount)
    {
        Terms = terms;
        _cellOfLane = cellOfLane;
        _cellCount = cellCount;
    }

    public List<SlopeTerm> Terms { get; }

    public bool SavesWork => Work < _cellOfLane.Length * Terms.Sum(term => term.Work);

    private double Work => Terms.Count == 0 ? 0 : LookUpWork * _cellOfLane.Length + _cellCount * Terms.Sum(term => term.Work);

    /// <summary>
    /// Each term in turn, from that with most levels, joins the table or starts the one where it adds least work.
    /// </summary>
    public static List<SlopeTable> Arrange(IEnumerable<SlopeTerm> terms, int laneCount)
    {
        var empty = new SlopeTable([], new int[laneCount], 1);
        var tables = new List<SlopeTable>();
        foreach (var alone in terms.Select(empty.With).OrderByDescending(table => table._cellCount))
        {
            var best = alone;
            var replaced = empty;
            foreach (var table in tables)
            {
                var joined = table.With(alone.Terms[0]);
                if (joined.Work - table.Work < best.Work - replaced.Work)
                {
                    best = joined;
                    replaced = table;
                }
            }

            tables.Remove(replaced);
            tables.Add(best);
        }

        return tables;
    }

    /// <summary>Each lane's cell, and the matrix that gives the cells' sums from the model's values.</summary>
    [MethodImpl(Lanes.Hot)]
    public (int[] CellOfLane, int CellCount, SparseMatrix Sums) Build()
    {
        var parts = Math.Clamp(_cellOfLane.Length / (CrowdedCell * _cellCount), 1, Lanes.Count);
        var partOfLane = new int[_cellOfLane.Length];
        var laneOfPart = new int[_cellCount * parts];
        for (var lane = 0; lane < partOfLane.Length; lane++)
        {
            partOfLane[lane] = _cellOfLane[lane] * parts + lane % parts;
            laneOfPart[partOfLane[lane]] = lane;
        }

        return (partOfLane, laneOfPart.Length, SlopeTerm.Matrix(Terms, laneOfPart));
    }

    [MethodImpl(Lanes.Hot)]
    private SlopeTable With(SlopeTerm term)
    {
        var cells = new Dictionary<long, int>();
        var cellOfLane = new int[_cellOfLane.Length];
        for (var lane = 0; lane < cellOfLane.Length; lane++)
        {
            var key = (term.ValueAt(lane) + 1L) * _cellCount + _cellOfLane[lane];
            cellOfLane[lane] = cells.TryAdd(key, cells.Count) ? cells.Count - 1 : cells[key];
        }

        return new SlopeTable([.. Terms, term], cellOfLane, cells.Count);
    }
}
