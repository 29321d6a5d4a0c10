using MathNet.Numerics.LinearAlgebra;

namespace Quadrat.Statistics.Designs;

/// <summary>
/// Some cubic splines, each given by its values at shared knots. Beyond the knots they are straight lines, or repeat if they
/// are cyclic. Their second derivatives γ at the knots solve B γ = D f (Green and Silverman 1994, section 2.1).
/// </summary>
internal sealed class SplineBasis
{
    private readonly double[] _knots;
    private readonly bool _isCyclic;
    private readonly double[][] _values;
    private readonly double[][] _curvatures;

    /// <param name="values">A row for each knot and a column for each spline. In a cycle, the last row repeats the first.</param>
    public SplineBasis(double[] knots, Matrix<double> values, bool isCyclic)
    {
        _knots = knots;
        _isCyclic = isCyclic;
        _values = values.ToColumnArrays();

        // A natural spline has no curvature at its ends, and the ends of a cycle are one knot.
        var last = knots.Length - 1;
        var free = Enumerable.Range(isCyclic ? 0 : 1, isCyclic ? last : last - 1).ToList();

        // B is overlaps, and D f is bends: the change of slope at each free knot. Each interval adds to the rows of its two ends.
        var overlaps = CreateMatrix.Dense<double>(free.Count, free.Count);
        var bends = CreateMatrix.Dense<double>(free.Count, Count);
        for (var left = 0; left < last; left++)
        {
            var width = knots[left + 1] - knots[left];
            var slopes = (values.Row(left + 1) - values.Row(left)) / width;
            var start = free.IndexOf(left);
            var end = free.IndexOf((left + 1) % last);
            if (start >= 0)
            {
                bends.SetRow(start, bends.Row(start) + slopes);
                overlaps[start, start] += width / 3;
            }

            if (end >= 0)
            {
                bends.SetRow(end, bends.Row(end) - slopes);
                overlaps[end, end] += width / 3;
            }

            if (start >= 0 && end >= 0)
            {
                overlaps[start, end] += width / 6;
                overlaps[end, start] += width / 6;
            }
        }

        var curvatures = overlaps.Cholesky().Solve(bends);
        Penalty = bends.TransposeThisAndMultiply(curvatures);
        var atKnots = CreateMatrix.Dense(knots.Length, Count, (knot, k) =>
        {
            var row = free.IndexOf(knot % last);
            return row >= 0 ? curvatures[row, k] : 0;
        });
        _curvatures = atKnots.ToColumnArrays();
    }

    public int Count => _values.Length;

    /// <summary>The integral of the product of each two splines' second derivatives.</summary>
    public Matrix<double> Penalty { get; }

    /// <summary>The number of knots, the knots, and each spline's values at them.</summary>
    public double[] Stored => [_knots.Length, .. _knots, .. _values.SelectMany(spline => spline)];

    public static SplineBasis FromStored(double[] stored, bool isCyclic)
    {
        var count = (int)stored[0];
        var knots = stored[1..(1 + count)];
        var values = stored[(1 + count)..];
        return new SplineBasis(knots, CreateMatrix.Dense(count, values.Length / count, values), isCyclic);
    }

    /// <summary>Each spline at each value.</summary>
    public double[][] At(double[] x)
    {
        var columns = Array.ConvertAll(_values, _ => new double[x.Length]);
        var period = _knots[^1] - _knots[0];
        for (var row = 0; row < x.Length; row++)
        {
            var at = _isCyclic ? x[row] - period * Math.Floor((x[row] - _knots[0]) / period) : x[row];
            var left = IntervalOf(at);
            var width = _knots[left + 1] - _knots[left];
            var share = (at - _knots[left]) / width;
            var leftBend = Bend(1 - share) * width * width / 6;
            var rightBend = Bend(share) * width * width / 6;
            for (var k = 0; k < columns.Length; k++)
            {
                var line = (1 - share) * _values[k][left] + share * _values[k][left + 1];
                columns[k][row] = line + leftBend * _curvatures[k][left] + rightBend * _curvatures[k][left + 1];
            }
        }

        return columns;
    }

    /// <summary>The knot that starts the interval around a value, or the nearest interval if it lies beyond them all.</summary>
    private int IntervalOf(double value)
    {
        var found = Array.BinarySearch(_knots, value);
        var below = found >= 0 ? found : ~found - 1;
        return Math.Clamp(below, 0, _knots.Length - 2);
    }

    /// <summary>s³ − s between two knots, and its tangent beyond them.</summary>
    private static double Bend(double share) =>
        share < 0 ? -share
        : share > 1 ? 2 * (share - 1)
        : share * share * share - share;
}
