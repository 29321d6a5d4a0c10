using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>Rows of one level with equal predictors.</summary>
/// <param name="Row">Its index among the distinct rows of the additive effects' design.</param>
/// <param name="Error">The standard error of its average response.</param>
internal readonly record struct Cell(int Position, int Row, double Average, double Error);

/// <summary>A level's cells, starting with <paramref name="Rank"/> whose rows are independent.</summary>
/// <param name="Pairs">For each two cells, the index of their rows among the distinct pairs.</param>
internal sealed record Level(int Index, Cell[] Cells, int Rank, int[] Pairs);

/// <summary>How the additive effects at the end of one block reach the cells. All chains share it.</summary>
internal sealed class AdditiveDesign
{
    /// <summary>A level costs the cube of its cells.</summary>
    private const int MostCellsALevel = 24;

    /// <summary>Rows that are dependent but for rounding must count as dependent.</summary>
    private const double RankTolerance = 1e-9;

    private readonly OrderedDictionary<string, double[]> _rows = [];
    private readonly OrderedDictionary<(int, int), bool> _pairs = [];

    private AdditiveDesign(
        ModelDesign design,
        RowLayout layout,
        ValueLayout values,
        GroupSlots slots,
        ILookup<int, int> positionsOfLevels
    )
    {
        var mean = design.Formula.AdditiveMean()!;
        var table = layout.AtPositions;
        Slots = slots;
        Columns = AdditiveColumns(design, slots);
        Rest = ModelLikelihood.OfPart(design, layout, values, mean, Columns);
        var columns = Columns
            .Select(column =>
                column
                    .Column.Values(table)
                    .Zip(mean.Derivative(PredictorOf(design, column)).Over(table), (value, multiplier) => value * multiplier)
                    .ToArray()
            )
            .ToList();
        var counts = layout.Observations.Counts();
        var averages = layout.Observations.Means();
        TypicalAverage = layout.Observations.Response.Average() is > 0 and var typical ? typical : 1;
        Levels =
        [
            .. positionsOfLevels.Select(positions =>
                NewLevel(
                    positions.Key,
                    positions.Select(position =>
                    {
                        // The average and its error only choose the coordinates, so any positive stand-in will do.
                        var average = averages[position] > 0 ? averages[position] : TypicalAverage;
                        var row = IndexOf([.. columns.Select(column => column[position])]);
                        return new Cell(position, row, average, average / Math.Sqrt(counts[position]));
                    })
                )
            ),
        ];
        Rows = [.. _rows.Values];
        Pairs = [.. _pairs.Keys];
        Positions = counts.Length;
        Counts = counts;
        Sums = layout.Observations.Sums();
        Family = design.Formula.Family.Likelihood(layout.Observations);
    }

    public LikelihoodKernel Family { get; }

    /// <summary>The rows at each position.</summary>
    public double[] Counts { get; }

    /// <summary>The total response at each position.</summary>
    public double[] Sums { get; }

    public GroupSlots Slots { get; }

    /// <summary>The mean without the additive effects.</summary>
    public ModelLikelihood Rest { get; }

    public IReadOnlyList<GroupColumn> Columns { get; }

    /// <summary>The number of the block's other columns, which come first.</summary>
    public int Leading => Slots.Width - Columns.Count;

    public double TypicalAverage { get; }

    public Level[] Levels { get; }

    /// <summary>What one unit of each additive effect adds to a cell's mean.</summary>
    public double[][] Rows { get; }

    public (int First, int Second)[] Pairs { get; }

    public int Positions { get; }

    /// <summary>For the block with most additive effects whose levels are small enough; null if there is none.</summary>
    public static AdditiveDesign? Find(ModelDesign design, RowLayout layout, ValueLayout values)
    {
        foreach (
            var slots in values
                .Groups.Where(slots => AdditiveColumns(design, slots).Count > 0)
                .OrderByDescending(slots => AdditiveColumns(design, slots).Count)
        )
        {
            var counts = layout.Observations.Counts();
            var levels = slots.Columns[0].Grouping.LevelOfEach(layout.AtPositions).IndexesIn(slots.Levels);
            var positions = Enumerable
                .Range(0, counts.Length)
                .Where(position => counts[position] > 0)
                .ToLookup(position => levels[position]);
            if (positions.All(level => level.Count() <= MostCellsALevel))
            {
                return new AdditiveDesign(design, layout, values, slots, positions);
            }
        }

        return null;
    }

    /// <summary>A scale at which one of the block's effects cannot make a mean negative; unbounded for a leading one.</summary>
    public double HarmlessScale(int column) =>
        column < Leading
            ? double.PositiveInfinity
            : 0.1 * Levels.SelectMany(level => level.Cells).Min(cell => cell.Error / Math.Abs(Rows[cell.Row][column - Leading]));

    /// <summary>The scale at which an additive effect moves a mean by a hundredth of the usual, where it acts most.</summary>
    public double LeastTellingScale(int column) => 0.01 * TypicalAverage / Rows.Max(row => Math.Abs(row[column - Leading]));

    private static string PredictorOf(ModelDesign design, GroupColumn column) =>
        design.Predictors.First(predictor => predictor.GroupColumns.Contains(column)).Name;

    /// <summary>The design puts them last in their block.</summary>
    private static List<GroupColumn> AdditiveColumns(ModelDesign design, GroupSlots slots) =>
        [.. slots.Columns.SkipWhile(column => !design.Formula.IsAdditive(PredictorOf(design, column)))];

    private int IndexOf(double[] row)
    {
        _rows.TryAdd(string.Join(' ', row), row, out var index);
        return index;
    }

    private int IndexOf(Cell first, Cell second)
    {
        _pairs.TryAdd((Math.Min(first.Row, second.Row), Math.Max(first.Row, second.Row)), true, out var index);
        return index;
    }

    /// <summary>The best measured cells get coordinates of their own, and the rest follow from them.</summary>
    private Level NewLevel(int index, IEnumerable<Cell> cells)
    {
        var span = new LinearConditions();
        var isIndependent = cells
            .OrderBy(cell => cell.Error)
            .ToLookup(cell => span.TryAdd(_rows.GetAt(cell.Row).Value, 0, RankTolerance));
        Cell[] ordered = [.. isIndependent[true], .. isIndependent[false]];
        return new Level(index, ordered, isIndependent[true].Count(), [.. ordered.SelectMany(_ => ordered, IndexOf)]);
    }
}
