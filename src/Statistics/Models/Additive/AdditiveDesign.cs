using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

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
        Slots = slots;
        Columns = AdditiveColumns(design, slots);
        Leading = slots.Width - Columns.Count;
        Rest = ModelLikelihood.OfPart(design, layout, values, mean, Columns);
        var columns = Columns.Select(column => AddedByUnit(design, column, mean, layout.AtPositions)).ToList();
        var counts = layout.Observations.Counts();
        var sums = layout.Observations.Sums();
        var overallAverage = layout.Observations.Response.Average();
        TypicalAverage = overallAverage > 0 ? overallAverage : 1;
        Levels = [.. positionsOfLevels.Select(positions => NewLevel(positions.Key, positions.Select(CellAt)))];
        Rows = [.. _rows.Values];
        RowsByEffect = [.. columns.Select((_, k) => Lanes.Padded(Array.ConvertAll(Rows, row => row[k])))];
        var entries = Rows.SelectMany((weights, row) => weights.Select((weight, k) => new SparseEntry(row, k, weight)));
        RowEntries = [.. entries.Where(entry => entry.Value != 0)];
        Pairs = [.. _pairs.Keys];
        Positions = counts.Length;
        var shapes = Levels.GroupBy(level => (level.Cells.Length, level.Rank));
        Batches = [.. shapes.SelectMany(shape => shape.Chunk(Lanes.Count)).Select(levels => new BatchLayout(levels))];

        Cell CellAt(int position)
        {
            var row = IndexOf([.. columns.Select(column => column[position])]);
            var average = sums[position] > 0 ? sums[position] / counts[position] : TypicalAverage;
            return new Cell(position, row, counts[position], sums[position], average);
        }
    }

    public GroupSlots Slots { get; }

    /// <summary>The mean without the additive effects.</summary>
    public ModelLikelihood Rest { get; }

    public IReadOnlyList<GroupColumn> Columns { get; }

    /// <summary>The number of the block's other columns, which come first.</summary>
    public int Leading { get; }

    public double TypicalAverage { get; }

    public Level[] Levels { get; }

    /// <summary>What one unit of each additive effect adds to a cell's mean.</summary>
    public double[][] Rows { get; }

    /// <summary>The same numbers as a padded column for each effect.</summary>
    public double[][] RowsByEffect { get; }

    /// <summary>Those of them that are not 0.</summary>
    public SparseEntry[] RowEntries { get; }

    public BatchLayout[] Batches { get; }

    public (int First, int Second)[] Pairs { get; }

    public int Positions { get; }

    /// <summary>For the block with most additive effects whose levels are small enough; null if there is none.</summary>
    public static AdditiveDesign? Find(ModelDesign design, RowLayout layout, ValueLayout values)
    {
        var candidates = values.Groups.Where(slots => AdditiveColumns(design, slots).Count > 0);
        foreach (var slots in candidates.OrderByDescending(slots => AdditiveColumns(design, slots).Count))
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

    /// <summary>What one unit of an effect adds to the mean in each of some rows.</summary>
    private static double[] AddedByUnit(ModelDesign design, GroupColumn column, Expression mean, Table rows)
    {
        var multipliers = mean.Derivative(PredictorOf(design, column)).Over(rows);
        return [.. column.Column.Values(rows).Zip(multipliers, (value, multiplier) => value * multiplier)];
    }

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
