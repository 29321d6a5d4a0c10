namespace Quadrat.Statistics.Families;

/// <summary>The responses, and where each row falls in the columns that a likelihood runs over.</summary>
/// <param name="Weights">How many times each row counts.</param>
/// <param name="PositionOfRow">Rows that are collapsed share a position.</param>
/// <param name="Positions">A whole number of vectors; a position without rows is padding, and all its totals are zero.</param>
/// <param name="Constants">The family's parameters that are the same at every position.</param>
internal sealed record Observations(
    double[] Response,
    double[] Trials,
    double[] Weights,
    int[] PositionOfRow,
    int Positions,
    IReadOnlyList<FamilyParameter> Constants
)
{
    /// <summary>The rows that count.</summary>
    public IEnumerable<int> Rows => Enumerable.Range(0, Response.Length).Where(row => Weights[row] > 0);

    /// <summary>The weighted sum over each position's rows.</summary>
    public double[] Totals(Func<int, double> ofRow)
    {
        var totals = new double[Positions];
        foreach (var row in Rows)
        {
            totals[PositionOfRow[row]] += Weights[row] * ofRow(row);
        }

        return totals;
    }

    /// <summary>A value that all the rows of a position have in common; 0 at a position without rows.</summary>
    public double[] Shared(Func<int, double> ofRow)
    {
        var values = new double[Positions];
        foreach (var row in Rows)
        {
            values[PositionOfRow[row]] = ofRow(row);
        }

        return values;
    }

    public double[] Counts() => Totals(_ => 1);

    public double[] Sums() => Totals(row => Response[row]);

    public double[] Means() => Means(row => Response[row]);

    public double[] Means(Func<int, double> ofRow) =>
        [.. Totals(ofRow).Zip(Counts(), (sum, count) => count > 0 ? sum / count : 0)];

    /// <summary>The same positions, at which only some of the rows count.</summary>
    public Observations Where(Func<int, bool> counts) =>
        this with
        {
            Weights = [.. Weights.Select((weight, row) => counts(row) ? weight : 0)],
        };
}
