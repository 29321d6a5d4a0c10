namespace Quadrat.Statistics.Models.Additive;

/// <summary>A level's cells, starting with <paramref name="Rank"/> whose rows are independent.</summary>
/// <param name="Pairs">For each two cells, the index of their rows among the distinct pairs.</param>
internal sealed record Level(int Index, Cell[] Cells, int Rank, int[] Pairs);

/// <summary>Rows of one level with equal predictors, with their number and the sum of their responses.</summary>
/// <param name="Row">Its index among the distinct rows of the additive effects' design.</param>
/// <param name="Average">The average response. It only chooses the coordinates, so a positive number stands in for 0.</param>
internal readonly record struct Cell(int Position, int Row, double Count, double Sum, double Average)
{
    /// <summary>The standard error of the average.</summary>
    public double Error => Average / Math.Sqrt(Count);
}
