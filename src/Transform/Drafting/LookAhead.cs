using Quadrat.Core.Tables;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>
/// Finds the columns in which a row tells of the following census. Taken for its own, they would shift every fate by a year.
/// </summary>
internal static class LookAhead
{
    private const double MostAgree = 0.8;
    private const int FewestPairs = 10;

    /// <summary>A computed size is often rounded in one of its two columns and not in the other.</summary>
    private const double Rounding = 0.005;

    /// <summary>Adds the column of next sizes or next stages, if one repeats what the individual's next row says.</summary>
    public static CensusColumns Find(Table table, CensusColumns columns)
    {
        var measure = table[(columns.Size ?? columns.Stage)!];
        var steps = Histories(table, columns).SelectMany(rows => rows.Zip(rows.Skip(1))).ToList();
        var changes = steps.FindAll(step => !measure.IsMissing(step.Second) && !Agree(measure, step.First, measure, step.Second));
        var next = table
            .WithoutPlaces()
            .ColumnNames.Except(columns.Observations)
            .FirstOrDefault(name =>
            {
                var known = changes.FindAll(step => !table[name].IsMissing(step.First));
                var agreeing = known.Count(step => Agree(table[name], step.First, measure, step.Second));
                return known.Count >= FewestPairs && agreeing >= MostAgree * known.Count;
            });
        return columns.Size is null ? columns with { NextStage = next } : columns with { NextSize = next };
    }

    /// <summary>
    /// Moves a column of 0 and 1 from <c>alive</c> to <c>survived</c> if its dead were measured in their own rows, and
    /// some are dead in their very first.
    /// </summary>
    public static CensusColumns PlaceStatus(Table table, CensusColumns columns)
    {
        if (columns.Alive is null)
        {
            return columns;
        }

        var status = table.Numbers(columns.Alive);
        var measure = table[(columns.Size ?? columns.Stage)!];
        var dead = Enumerable.Range(0, table.RowCount).Where(row => status[row] == 0).ToList();
        var measuredDead = dead.Count(row => measure.Text(row) is not (null or "0"));
        var deadAtOnce = Histories(table, columns).Count(rows => status[rows[0]] == 0);
        var looksAhead = (columns.NextSize ?? columns.NextStage) is not null || deadAtOnce > 0.05 * dead.Count;
        return measuredDead > MostAgree * dead.Count && looksAhead
            ? columns with
            {
                Alive = null,
                Survived = columns.Alive,
            }
            : columns;
    }

    /// <summary>Each individual's rows in order of time.</summary>
    public static IEnumerable<List<int>> Histories(Table table, CensusColumns columns)
    {
        var individual = new RowKey(table, columns.Individual);
        return Enumerable
            .Range(0, table.RowCount)
            .Where(row => individual.IsComplete(row) && !table[columns.Time].IsMissing(row))
            .Order(Comparer<int>.Create(table[columns.Time].Compare))
            .GroupBy(row => row, individual)
            .Select(rows => rows.ToList());
    }

    private static bool Agree(Column first, int firstRow, Column second, int secondRow)
    {
        if (first is NumberColumn some && second is NumberColumn others)
        {
            return Math.Abs(some.Values[firstRow] - others.Values[secondRow]) <= Rounding * Math.Abs(others.Values[secondRow]);
        }

        return first.Text(firstRow) == second.Text(secondRow);
    }
}
