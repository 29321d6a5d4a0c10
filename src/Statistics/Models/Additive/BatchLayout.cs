using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// Up to eight levels of one shape, a lane each, with a vector for each of their cells. Spare lanes repeat the last level.
/// </summary>
internal sealed class BatchLayout
{
    public BatchLayout(Level[] levels)
    {
        Levels = levels;
        var lanes = Enumerable.Range(0, Lanes.Count).Select(lane => levels[Math.Min(lane, levels.Length - 1)]).ToList();
        var cells = Enumerable.Range(0, CellCount).SelectMany(i => lanes.Select(level => level.Cells[i])).ToArray();
        var pairs = Enumerable.Range(0, CellCount * CellCount).SelectMany(pair => lanes.Select(level => level.Pairs[pair]));
        LevelIndexes = new LaneIndexes([.. lanes.Select(level => level.Index)], levels.Length);
        Positions = new LaneIndexes(Array.ConvertAll(cells, cell => cell.Position), levels.Length);
        Rows = new LaneIndexes(Array.ConvertAll(cells, cell => cell.Row), levels.Length);
        Pairs = new LaneIndexes([.. pairs], levels.Length);
        Cells = [.. cells.Chunk(Lanes.Count).Select(CellsInLanes.Of)];
        IsUsed = Vector512.LessThan(Vector512<double>.Indices, Lanes.All(levels.Length));
    }

    public Level[] Levels { get; }

    public int CellCount => Levels[0].Cells.Length;

    public int Rank => Levels[0].Rank;

    /// <summary>A mask of the lanes that are not spare.</summary>
    public Vector512<double> IsUsed { get; }

    public LaneIndexes LevelIndexes { get; }

    public LaneIndexes Positions { get; }

    /// <summary>Each cell's place among the distinct rows of the additive effects' design.</summary>
    public LaneIndexes Rows { get; }

    /// <summary>For each two cells, their place among the distinct pairs of rows.</summary>
    public LaneIndexes Pairs { get; }

    public CellsInLanes[] Cells { get; }

    /// <summary>The cell of each coordinate.</summary>
    public IEnumerable<Cell> FreeCells => Enumerable.Range(0, Rank).SelectMany(i => Levels.Select(level => level.Cells[i]));
}

/// <summary>The data of eight <see cref="Cell"/>s.</summary>
/// <param name="Precision">The reciprocal of the error.</param>
internal readonly record struct CellsInLanes(
    Vector512<double> Count,
    Vector512<double> Sum,
    Vector512<double> Average,
    Vector512<double> Error,
    Vector512<double> Precision
)
{
    public static CellsInLanes Of(Cell[] cells)
    {
        Vector512<double> Each(Converter<Cell, double> number) => Vector512.Create(Array.ConvertAll(cells, number));
        return new CellsInLanes(
            Each(cell => cell.Count),
            Each(cell => cell.Sum),
            Each(cell => cell.Average),
            Each(cell => cell.Error),
            Each(cell => 1 / cell.Error)
        );
    }
}
