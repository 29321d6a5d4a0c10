using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>
/// Builds the curved part of a smooth for the values that it is fitted to. The splines are orthogonal over those values, to each
/// other and to a straight line, and have equal wiggliness. Independent weights of one scale are then the usual penalty on the
/// squared second derivative, and that scale is the curved part's expected root mean square.
/// </summary>
internal static class SplineFit
{
    public const int LargestSize = 100;

    private const int UsualSize = 10;

    /// <summary>A thin plate basis is drawn from this many knots, or from three for each function if that is more.</summary>
    private const int FewestThinPlateKnots = 50;

    /// <summary>Values nearer than this share of the range count as one, since knots so close would lose digits.</summary>
    private const double LeastGap = 1e-6;

    public static SplineBasis Of(double[] values, SplineChoice choice, string term)
    {
        try
        {
            return Build(values, choice, term);
        }
        catch (Exception failure) when (failure is ArgumentException or NonConvergenceException)
        {
            // The linear algebra reports in these ways that a matrix has lost all its digits.
            throw new FormulaException(
                $"The values in \"{term}\" are too large, too small or too uneven for a spline. "
                    + "Change their units, or use their logarithm."
            );
        }
    }

    private static SplineBasis Build(double[] values, SplineChoice choice, string term)
    {
        var x = Array.FindAll(values, double.IsFinite);
        var isCyclic = choice.Kind == SplineKind.Cyclic;
        var distinct = Distinct(x);
        var size = SizeFor(distinct.Length, choice, term);
        var knots = Knots(distinct, size, choice, term);

        // A cubic basis has a spline for each inner knot, which is 1 there and 0 at the others.
        var candidates =
            choice.Kind == SplineKind.ThinPlate
                ? ThinPlate(knots, size)
                : CreateMatrix.Dense(size, size - 2, (knot, k) => knot == k + 1 ? 1.0 : 0);
        var raw = new SplineBasis(knots, candidates, isCyclic);

        // What the penalty does not feel is left to ordinary coefficients: the level, and outside a cycle the slope.
        var atRows = CreateMatrix.DenseOfColumnArrays(raw.At(x));
        var mean = x.Average();
        var range = knots[^1] - knots[0];
        Matrix<double> Lines(double[] at) =>
            CreateMatrix.Dense(at.Length, isCyclic ? 1 : 2, (i, k) => k == 0 ? 1 : (at[i] - mean) / range);
        var lines = Lines(x);
        var trends = lines.TransposeThisAndMultiply(lines).Solve(lines.TransposeThisAndMultiply(atRows));
        atRows -= lines * trends;
        candidates -= Lines(knots) * trends;

        // Whitening makes the penalty the identity. Turning to the axes of the spread keeps it so, and makes the
        // splines orthogonal over the rows.
        var whitening = raw.Penalty.Cholesky().Factor.Inverse().Transpose();
        var spread = whitening.TransposeThisAndMultiply(atRows.TransposeThisAndMultiply(atRows)) * whitening / x.Length;
        var axes = spread.Evd(Symmetricity.Symmetric).EigenVectors;
        var largestFirst = CreateMatrix.DenseOfColumnVectors(axes.EnumerateColumns().Reverse());
        return new SplineBasis(knots, candidates * whitening * largestFirst / Math.Sqrt(spread.Trace()), isCyclic);
    }

    /// <summary>The k of mgcv, for a column with this many different values.</summary>
    private static int SizeFor(int distinct, SplineChoice choice, string term)
    {
        var fewest = choice.Size ?? (choice.Kind == SplineKind.Cyclic ? 4 : 3);
        if (distinct < fewest)
        {
            throw new FormulaException(
                $"\"{term}\" needs {fewest} different values, but the rows have {distinct}. "
                    + (choice.Size is null ? "Use a plain term or a factor." : "Lower k, or leave it out.")
            );
        }

        return choice.Size ?? Math.Min(UsualSize, distinct);
    }

    /// <summary>Evenly spaced quantiles of the different values, with the ends of any given cycle among them.</summary>
    private static double[] Knots(double[] distinct, int size, SplineChoice choice, string term)
    {
        var thinPlateCount = Math.Min(Math.Max(FewestThinPlateKnots, 3 * size), distinct.Length);
        var count = choice.Kind == SplineKind.ThinPlate ? thinPlateCount : size;
        if (choice.Period is var (from, to))
        {
            if (distinct[0] < from || distinct[^1] > to)
            {
                throw new FormulaException($"The rows run from {distinct[0]} to {distinct[^1]}, beyond the knots of \"{term}\".");
            }

            distinct = Distinct([from, .. distinct, to]);
        }

        return [.. Enumerable.Range(0, count).Select(knot => DrawSummary.Quantile(distinct, knot / (count - 1.0)))];
    }

    private static double[] Distinct(double[] x)
    {
        var distinct = new List<double>();
        var least = x.Length > 0 ? LeastGap * (x.Max() - x.Min()) : 0;
        foreach (var value in x.Order())
        {
            if (distinct.Count == 0 || value - distinct[^1] > least)
            {
                distinct.Add(value);
            }
        }

        return [.. distinct];
    }

    /// <summary>
    /// The thin plate regression spline of Wood (2003), which is mgcv's default: sums of |x − knot|³ whose weights lie along the
    /// leading eigenvectors of that matrix and are orthogonal to straight lines.
    /// </summary>
    private static Matrix<double> ThinPlate(double[] knots, int size)
    {
        var t = Array.ConvertAll(knots, knot => (knot - knots[0]) / (knots[^1] - knots[0]));
        var radial = CreateMatrix.Dense(t.Length, t.Length, (i, j) => Math.Pow(Math.Abs(t[i] - t[j]), 3));
        var axes = radial.Evd(Symmetricity.Symmetric);
        var leading = Enumerable.Range(0, t.Length).OrderByDescending(k => axes.EigenValues[k].Magnitude).Take(size);
        var kept = CreateMatrix.DenseOfColumnVectors(leading.Select(axes.EigenVectors.Column));
        var lines = CreateMatrix.Dense(t.Length, 2, (i, k) => k == 0 ? 1 : t[i]);

        // After its first two columns, Q spans the weights that are orthogonal to both lines.
        var unconstrained = kept.TransposeThisAndMultiply(lines).QR(QRMethod.Full).Q;
        return radial * kept * unconstrained.SubMatrix(0, size, 2, size - 2);
    }
}
