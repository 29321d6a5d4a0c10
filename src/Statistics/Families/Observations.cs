namespace Quadrat.Statistics.Families;

/// <summary>The responses, and where each row falls in the columns that a likelihood runs over.</summary>
/// <param name="PositionOfRow">Rows that are collapsed share a position.</param>
/// <param name="Positions">A whole number of vectors; a position without rows is padding, and all its totals are zero.</param>
public sealed record Observations(double[] Response, double[] Trials, int[] PositionOfRow, int Positions)
{
    public double[] Totals(Func<int, double> ofRow)
    {
        var totals = new double[Positions];
        for (var row = 0; row < Response.Length; row++)
        {
            totals[PositionOfRow[row]] += ofRow(row);
        }

        return totals;
    }

    public double[] Counts() => Totals(_ => 1);

    public double[] Sums() => Totals(row => Response[row]);

    public double[] Means() => [.. Sums().Zip(Counts(), (sum, count) => sum / Math.Max(count, 1))];
}
