using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Arranges rows for vector instructions. Rows with equal predictors collapse to one position. A run of positions that share
/// all their factor and group levels goes down one lane, and eight runs side by side make a slice. Each lane of a slice then
/// has one intercept and one slope a covariate, so group effects are looked up once a run instead of once a row.
/// </summary>
internal sealed class RowLayout
{
    private const int LongestRun = 32;

    /// <summary>Small tables get short runs, so that padding stays a small share.</summary>
    private const int FewestRuns = 128;

    public RowLayout(ModelDesign design, Table rows, ValueLayout values)
    {
        var runs = InTurnsOfLevels(Runs(design, rows), rows, values);
        var slices = runs.OrderByDescending(run => run.Length).Chunk(Lanes.Count).ToList();
        var positionOfRow = new int[rows.RowCount];
        var rowAtPosition = new List<int>();
        var rowAtLane = new List<int>();
        foreach (var slice in slices)
        {
            for (var place = 0; place < slice[0].Length * Lanes.Count; place++)
            {
                var (step, lane) = Math.DivRem(place, Lanes.Count);
                var isPadding = lane >= slice.Length || step >= slice[lane].Length;

                // Padding repeats a row of its lane, so its predictors are valid whenever the data's are.
                var run = slice[Math.Min(lane, slice.Length - 1)];
                var equalRows = run[Math.Min(step, run.Length - 1)];
                for (var i = 0; i < equalRows.Count && !isPadding; i++)
                {
                    positionOfRow[equalRows[i]] = rowAtPosition.Count;
                }

                rowAtPosition.Add(equalRows[0]);
                if (step == 0)
                {
                    rowAtLane.Add(equalRows[0]);
                }
            }
        }

        SliceDepths = [.. slices.Select(slice => slice[0].Length)];
        AtPositions = rows.Take(rowAtPosition);
        AtLanes = rows.Take(rowAtLane);
        Response = new ResponseLikelihood(design, rows, positionOfRow, rowAtPosition.Count);
    }

    /// <summary>The number of vectors in each slice.</summary>
    public int[] SliceDepths { get; }

    /// <summary>A row for each position.</summary>
    public Table AtPositions { get; }

    /// <summary>A row for each lane of each slice, which gives that lane's levels.</summary>
    public Table AtLanes { get; }

    public ResponseLikelihood Response { get; }

    public Observations Observations => Response.Observations;

    /// <summary>Each run as its positions, and each position as its rows.</summary>
    private static IEnumerable<List<int>[]> Runs(ModelDesign design, Table rows)
    {
        var formula = design.Formula;
        var levelColumns = formula
            .PredictorColumns.Where(design.FactorLevels.ContainsKey)
            .Union(formula.Groupings.SelectMany(grouping => grouping.Columns));
        var cellOf = Keys(rows, levelColumns);
        var collapses = design.Family.HasSufficientStatistics(design.Constants);
        var positionOf = Keys(rows, collapses ? formula.PredictorColumns : formula.Columns);
        var positions = Enumerable.Range(0, rows.RowCount).GroupBy(row => positionOf[row], (_, equal) => equal.ToList()).ToList();
        var longest = Math.Clamp(positions.Count / FewestRuns, 1, LongestRun);
        return positions.GroupBy(position => cellOf[position[0]]).SelectMany(cell => cell.Chunk(longest));
    }

    /// <summary>
    /// The first run of every level of the largest group, then the second of each that has one, and so on (Saad's jagged
    /// diagonals). Neighbouring lanes then read neighbouring levels, which takes one load in place of eight.
    /// </summary>
    private static IEnumerable<List<int>[]> InTurnsOfLevels(IEnumerable<List<int>[]> runs, Table rows, ValueLayout values)
    {
        if (values.Groups.MaxBy(group => group.Levels.Length) is not { } largest)
        {
            return runs;
        }

        var effectOfRow = values.EffectIndexes(largest.Columns[0], rows);
        var levels = runs.GroupBy(run => effectOfRow[run[0][0]]);
        var fullestFirst = levels.OrderByDescending(level => level.Count()).ThenBy(level => level.Key);
        var turns = fullestFirst.SelectMany(level => level.Select((run, turn) => (Run: run, Turn: turn)));
        return turns.OrderBy(entry => entry.Turn).Select(entry => entry.Run);
    }

    /// <summary>A number for each row, equal where all the columns are.</summary>
    private static int[] Keys(Table rows, IEnumerable<string> columns)
    {
        var keys = new int[rows.RowCount];
        foreach (var column in columns.Select(name => rows[name]))
        {
            var known = new Dictionary<(int, double), int>();
            for (var row = 0; row < keys.Length; row++)
            {
                var pair = (keys[row], column is TextColumn text ? text.Codes[row] : ((NumberColumn)column).Values[row]);
                known.TryAdd(pair, known.Count);
                keys[row] = known[pair];
            }
        }

        return keys;
    }
}
