using System.Numerics.Tensors;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// An orthonormal basis V of b, Ab, A²b, … with H = VᵀAV (Arnoldi). A few dozen products give what takes power iteration
/// thousands for a long-lived species, and the matrix is never formed. H is Hessenberg, so Hyman's recurrence solves all rows of
/// (σ − H) y = 0 but the first; that row's remainder is zero at an eigenvalue, and otherwise scales y to solve (σ − A) x = b.
/// </summary>
internal sealed class KrylovSpace
{
    private const double Tolerance = 1e-13;
    private const int MostNewtonSteps = 500;

    private readonly List<double[]> _basis = [];
    private readonly List<double[]> _columns = [];
    private readonly double _startNorm;
    private double _root = 1;

    public KrylovSpace(double[] start)
    {
        _startNorm = TensorPrimitives.Norm<double>(start);
        _basis.Add(Array.ConvertAll(start, value => value / _startNorm));
    }

    /// <summary>The vector whose product <see cref="Extend"/> needs.</summary>
    public double[] Newest => _basis[^1];

    /// <summary>Whether the space holds every vector that can be reached, so that its answers are exact.</summary>
    public bool IsComplete => _basis.Count == _columns.Count;

    public void Extend(double[] product)
    {
        var (rest, column) = (product.ToArray(), new double[_basis.Count + 1]);
        // A second pass restores the orthogonality that rounding takes from the first.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var i = 0; i < _basis.Count; i++)
            {
                var overlap = TensorPrimitives.Dot<double>(_basis[i], rest);
                TensorPrimitives.MultiplyAdd(_basis[i], -overlap, rest, rest);
                column[i] += overlap;
            }
        }

        var norm = TensorPrimitives.Norm<double>(rest);
        _columns.Add(column);
        if (norm > 1e-14 * TensorPrimitives.Norm<double>(product))
        {
            column[^1] = norm;
            TensorPrimitives.Divide(rest, norm, rest);
            _basis.Add(rest);
        }
    }

    /// <summary>The dominant eigenvalue with its vector summing to 1, or null until they have converged.</summary>
    public Eigenpair? Dominant()
    {
        if (RightmostRoot() is not { } root)
        {
            return null;
        }

        _root = Math.Max(root, 1e-3);
        var y = Hyman(root).Y;
        if (Residual(y) > Tolerance * TensorPrimitives.Norm<double>(y))
        {
            return null;
        }

        // Only the dominant eigenvector of a non-negative matrix has one sign (Perron and Frobenius).
        var vector = Combine(y, 1);
        TensorPrimitives.Divide(vector, TensorPrimitives.Sum<double>(vector), vector);
        return TensorPrimitives.SumOfMagnitudes<double>(vector) < 1 + 1e-6 ? new Eigenpair(Math.Max(root, 0), vector) : null;
    }

    /// <summary>(I − A)⁻¹ b, or null until it has converged.</summary>
    public double[]? Accumulated()
    {
        var (y, remainder, _) = Hyman(1);
        return Residual(y) < Tolerance * Math.Abs(remainder) ? Combine(y, _startNorm / remainder) : null;
    }

    private double Residual(double[] y) => Math.Abs(_columns[^1][^1] * y[^1]);

    /// <summary>
    /// Newton's method on det(σ − H), which falls steadily onto the rightmost root from any point to its right.
    /// </summary>
    private double? RightmostRoot()
    {
        var root = 1.25 * _root;
        for (var step = 0; step < MostNewtonSteps && Hyman(root) is not (_, > 0, > 0); step++)
        {
            root *= 2;
        }

        for (var step = 0; step < MostNewtonSteps; step++)
        {
            var (_, remainder, slope) = Hyman(root);
            if (remainder <= 1e-15 * _root * slope && Math.Abs(remainder) <= 1e-9 * Math.Abs(slope))
            {
                return remainder == 0 ? root : root - remainder / slope;
            }

            if (!(remainder > 0 && slope > 0))
            {
                break;
            }

            root -= remainder / slope;
        }

        return null;
    }

    private (double[] Y, double Remainder, double Slope) Hyman(double shift)
    {
        // Entries up to j hold the running sums of (H y) by row, and those after it y itself; likewise their derivatives in σ.
        var (y, slope) = (new double[_columns.Count], new double[_columns.Count]);
        var (value, derivative) = (1.0, 0.0);
        for (var j = _columns.Count - 1; j >= 0; j--)
        {
            var column = _columns[j].AsSpan(0, j + 1);
            TensorPrimitives.MultiplyAdd(column, value, y.AsSpan(0, j + 1), y);
            TensorPrimitives.MultiplyAdd(column, derivative, slope.AsSpan(0, j + 1), slope);
            var below = j == 0 ? 1 : _columns[j - 1][j];
            (y[j], value, derivative) = (value, (shift * value - y[j]) / below, (shift * derivative + value - slope[j]) / below);
            if (Math.Abs(value) > 1e100)
            {
                TensorPrimitives.Multiply(y, 1e-100, y);
                TensorPrimitives.Multiply(slope, 1e-100, slope);
                (value, derivative) = (value * 1e-100, derivative * 1e-100);
            }
        }

        return (y, value, derivative);
    }

    private double[] Combine(double[] y, double scale)
    {
        var sum = new double[Newest.Length];
        for (var i = 0; i < y.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(_basis[i], scale * y[i], sum, sum);
        }

        return sum;
    }
}

public sealed record Eigenpair(double Value, double[] Vector);
