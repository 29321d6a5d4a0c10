using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Rows;

/// <summary>Notices a last row that adds up the others, though its label is no word for a total that is known here.</summary>
internal static class UnknownTotal
{
    /// <summary>With fewer numbers in a sum, or in all the sums together, a row may match by chance.</summary>
    private const int FewestTermsInASum = 3;

    private const int FewestTermsInAll = 6;

    public static Finding? In(Table table)
    {
        if (table.RowCount <= FewestTermsInASum)
        {
            return null;
        }

        // Among the hundreds of columns of a table of species, a few will match by chance.
        var filled = table.WithoutPlaces().Columns.OfType<NumberColumn>().Where(column => column.Values[^1] > 0).ToList();
        var sums = filled.Select(column => TermsOfLast(column.Values)).Where(terms => terms >= FewestTermsInASum).ToList();
        if (sums.Sum() < FewestTermsInAll || 2 * sums.Count < filled.Count)
        {
            return null;
        }

        const string Message =
            "The last row holds the sums of the rows above, but was kept, since it is not labelled as a total. "
            + "Remove it with a correction, or set keep_totals = true if it is data.";
        return Finding.AtRow(Severity.Warning, "row like totals", Message, table, table.RowCount - 1);
    }

    /// <summary>How many positive numbers add up to the last one; 0 if they do not.</summary>
    private static int TermsOfLast(ReadOnlySpan<double> values)
    {
        var last = values[^1];
        var rounding = 1e-9 * last;
        var sum = 0.0;
        var terms = 0;

        // In most columns the sum passes the last number within a few rows.
        for (var row = 0; row < values.Length - 1 && sum <= last + rounding; row++)
        {
            if (values[row] > 0)
            {
                sum += values[row];
                terms++;
            }
        }

        return Math.Abs(sum - last) <= rounding ? terms : 0;
    }
}
