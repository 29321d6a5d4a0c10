using System.Numerics.Tensors;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Predictions;

/// <summary>What gets a line of a <c>predict</c> stage's table: one row, or the average of several.</summary>
/// <param name="Labels">The columns that say what each cell is.</param>
/// <param name="Rows">For each cell, the rows that it averages.</param>
internal sealed record Cells(Table Labels, int[][] Rows)
{
    public int Count => Rows.Length;

    public static Cells OneForEach(Table rows, int count) =>
        new(rows, [.. Enumerable.Range(0, count).Select(row => new[] { row })]);

    /// <summary>A cell for each combination of the columns, in order of first appearance.</summary>
    public static Cells Grouped(Table rows, int count, IReadOnlyList<string> columns)
    {
        var groups = Split(rows, count, columns);
        return new Cells(rows.Select(columns).Take(groups.Select(group => group[0])), groups);
    }

    /// <summary>The row numbers that agree in the columns.</summary>
    public static int[][] Split(Table rows, int count, IEnumerable<string> columns) =>
        [.. Enumerable.Range(0, count).GroupBy(row => row, (_, equal) => equal.ToArray(), new RowKey(rows, columns))];

    /// <summary>The average is taken within each draw, so its interval is that of the average and not of one row.</summary>
    public double[] Draws(int cell, Func<int, double[]> drawsOfRow)
    {
        double[] sum = [.. drawsOfRow(Rows[cell][0])];
        foreach (var row in Rows[cell].Skip(1))
        {
            TensorPrimitives.Add<double>(sum, drawsOfRow(row), sum);
        }

        TensorPrimitives.Divide(sum, Rows[cell].Length, sum);
        return sum;
    }
}
