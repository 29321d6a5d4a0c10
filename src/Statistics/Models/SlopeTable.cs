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

    private readonly int[] _cellOfLane;
    private readonly List<SlopeTerm> _terms;

    private SlopeTable(List<SlopeTerm> terms, int[] cellOfLane, int cellCount)
    {
        _terms = terms;
        _cellOfLane = cellOfLane;
        CellCount = cellCount;
    }

    public int CellCount { get; }

    public bool SavesWork => Work < _cellOfLane.Length * _terms.Sum(term => term.Work);

    private double Work => _terms.Count == 0 ? 0 : LookUpWork * _cellOfLane.Length + CellCount * _terms.Sum(term => term.Work);

    /// <summary>
    /// Each term in turn, from that with most levels, joins the table or starts the one where it adds least work.
    /// </summary>
    public static List<SlopeTable> Arrange(IEnumerable<SlopeTerm> terms, int laneCount)
    {
        var empty = new SlopeTable([], new int[laneCount], 1);
        var tables = new List<SlopeTable>();
        foreach (var alone in terms.Select(empty.With).OrderByDescending(table => table.CellCount))
        {
            var best = alone;
            var replaced = empty;
            foreach (var table in tables)
            {
                var joined = table.With(alone._terms[0]);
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

    /// <summary>Adds the entries that give the cells' sums from the model's values, and the lanes' from the cells'.</summary>
    /// <param name="firstCell">The number of cells in earlier tables.</param>
    [MethodImpl(Lanes.Hot)]
    public void AddEntries(int firstCell, List<SparseEntry> sums, List<SparseEntry> lookUps)
    {
        var isSummed = new bool[CellCount];
        for (var lane = 0; lane < _cellOfLane.Length; lane++)
        {
            var cell = _cellOfLane[lane];
            lookUps.Add(new SparseEntry(lane, firstCell + cell, 1));
            if (!isSummed[cell])
            {
                AddTerms(lane, firstCell + cell, sums);
                isSummed[cell] = true;
            }
        }
    }

    /// <summary>Adds the entries that give the lanes' sums straight from the model's values.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddEntriesOfLanes(List<SparseEntry> entries)
    {
        for (var lane = 0; lane < _cellOfLane.Length; lane++)
        {
            AddTerms(lane, lane, entries);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void AddTerms(int lane, int row, List<SparseEntry> entries)
    {
        foreach (var term in _terms)
        {
            var value = term.ValueAt(lane);
            if (value >= 0)
            {
                entries.Add(new SparseEntry(row, value, 1));
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private SlopeTable With(SlopeTerm term)
    {
        var cells = new Dictionary<long, int>();
        var cellOfLane = new int[_cellOfLane.Length];
        for (var lane = 0; lane < cellOfLane.Length; lane++)
        {
            var key = (term.ValueAt(lane) + 1L) * CellCount + _cellOfLane[lane];
            cellOfLane[lane] = cells.TryAdd(key, cells.Count) ? cells.Count - 1 : cells[key];
        }

        return new SlopeTable([.. _terms, term], cellOfLane, cells.Count);
    }
}
