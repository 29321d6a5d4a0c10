using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// An orthonormal basis V of b, Ab, A²b, … with H = VᵀAV (Arnoldi). A few dozen products give what takes power iteration
/// thousands for a long-lived species, and the matrix is never formed. H is Hessenberg, so Hyman's recurrence solves all rows of
/// (σ − H) y = 0 but the first; that row's remainder is zero at an eigenvalue, and otherwise scales y to solve (σ − A) x = b.
/// </summary>
internal sealed class KrylovSpace
{
    private const double Tolerance = 1e-13;
    private const int NewtonStepsPerColumn = 50;

    private readonly List<double[]> _basis = [];
    private readonly List<double[]> _columns = [];
    private readonly double _startNorm;
    private double? _root;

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
        var rest = product.ToArray();
        var column = new double[_basis.Count + 1];

        // Most of a product lies along the newest vectors. With that gone, one pass mostly keeps the basis orthogonal, and a
        // second is needed only where the first has cancelled most of what was left.
        var before = Remove(Math.Max(0, _basis.Count - 2), rest, column);
        var norm = Remove(0, rest, column);
        if (norm < 0.5 * before)
        {
            norm = Remove(0, rest, column);
        }

        _columns.Add(column);
        if (norm > 1e-14 * TensorPrimitives.Norm<double>(product))
        {
            column[^1] = norm;
            TensorPrimitives.Divide(rest, norm, rest);
            _basis.Add(rest);
        }
    }

    /// <summary>The dominant eigenvalue with its vector summing to 1, or null until they have converged.</summary>
    public Eigenpair? Dominant(double tolerance = Tolerance)
    {
        // The last root is a quick start. Only a bound on all roots is a sure one, and is tried first and last.
        if (RootNearLast() is { } near)
        {
            _root = near;
            if (!HasConverged(near, tolerance))
            {
                return null;
            }

            if (PairAt(near) is { } pair)
            {
                return pair;
            }
        }

        _root = RootBelow(Bound());
        return _root is { } root && HasConverged(root, tolerance) ? PairAt(root) : null;
    }

    /// <summary>False where det(σ − H) is positive and rising, as it is to the right of all its roots.</summary>
    public bool MayHaveRootAbove(double value)
    {
        var (_, remainder, slope) = Hyman(value);
        return !(remainder > 0 && slope > 0);
    }

    /// <summary>(I − A)⁻¹ b, or null until it has converged.</summary>
    public double[]? Accumulated()
    {
        var (y, remainder, _) = Hyman(1);
        return Residual(y) < Tolerance * Math.Abs(remainder) ? Combine(y, _startNorm / remainder) : null;
    }

    /// <summary>
    /// Moves a vector's parts along the basis, from one position on, into a column of H. Returns the length left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Remove(int first, double[] rest, double[] column)
    {
        for (var i = first; i < _basis.Count; i++)
        {
            var overlap = BinArithmetic<double>.Dot(_basis[i], rest);
            BinArithmetic<double>.AddScaled(_basis[i], -overlap, rest);
            column[i] += overlap;
        }

        return Math.Sqrt(BinArithmetic<double>.Dot(rest, rest));
    }

    private double? RootNearLast()
    {
        if (_root is not { } last || IsComplete)
        {
            return null;
        }

        var start = 1.25 * last;
        return MayHaveRootAbove(start) ? null : RootBelow(start);
    }

    /// <summary>The length of A V y − V H y, which is the part of the product that the space does not yet hold.</summary>
    private double Residual(double[] y) => Math.Abs(_columns[^1][^1] * y[^1]);

    private bool HasConverged(double root, double tolerance)
    {
        var y = Hyman(root).Y;
        return Residual(y) <= tolerance * Math.Clamp(root, 1e-3, 1e6) * TensorPrimitives.Norm<double>(y);
    }

    /// <summary>
    /// Null unless the vector has one sign, as the dominant one of a non-negative matrix has (Perron and Frobenius).
    /// </summary>
    private Eigenpair? PairAt(double root)
    {
        var vector = Combine(Hyman(root).Y, 1);
        TensorPrimitives.Divide(vector, TensorPrimitives.Sum<double>(vector), vector);
        return TensorPrimitives.SumOfMagnitudes<double>(vector) < 1 + 1e-6 ? new Eigenpair(Math.Max(root, 0), vector) : null;
    }

    /// <summary>No eigenvalue is larger than the largest sum of magnitudes in a column.</summary>
    private double Bound() => 1.001 * _columns.Max(column => TensorPrimitives.SumOfMagnitudes<double>(column));

    /// <summary>
    /// Newton's method on det(σ − H), which falls steadily onto the rightmost root from any point to its right.
    /// </summary>
    private double? RootBelow(double start)
    {
        var root = start;
        for (var count = 0; count < NewtonStepsPerColumn * (_columns.Count + 10); count++)
        {
            var (_, remainder, slope) = Hyman(root);
            var step = remainder == 0 ? 0 : remainder / slope;
            var scale = Math.Max(Math.Abs(root), 1e-3 * Math.Min(1, start));
            if (!(remainder > 0 && slope > 0 && step > 1e-15 * scale))
            {
                // Rounding blurs a repeated root, which only a complete space can be trusted to have.
                return Math.Abs(step) <= (IsComplete ? 1e-6 : 1e-9) * scale ? root - step : null;
            }

            root -= step;
        }

        return null;
    }

    /// <summary>
    /// Solves (σ − H) y = 0 from the last row up. The first row's remainder is a positive multiple of det(σ − H), and the slope
    /// is its derivative in σ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Y, double Remainder, double Slope) Hyman(double shift)
    {
        // Entries up to j hold the running sums of (H y) by row, and those after it y itself; likewise their derivatives in σ.
        var y = new double[_columns.Count];
        var slope = new double[_columns.Count];
        var value = 1.0;
        var derivative = 0.0;
        for (var j = _columns.Count - 1; j >= 0; j--)
        {
            var column = _columns[j].AsSpan(0, j + 1);
            BinArithmetic<double>.AddScaled(column, value, y);
            BinArithmetic<double>.AddScaled(column, derivative, slope);
            var below = j == 0 ? 1 : _columns[j - 1][j];
            var rowSum = y[j];
            y[j] = value;
            derivative = (shift * derivative + value - slope[j]) / below;
            value = (shift * value - rowSum) / below;
            if (Math.Abs(value) > 1e100)
            {
                // Only ratios matter, so everything is scaled down before it can overflow.
                TensorPrimitives.Multiply(y, 1e-100, y);
                TensorPrimitives.Multiply(slope, 1e-100, slope);
                value *= 1e-100;
                derivative *= 1e-100;
            }
        }

        return (y, value, derivative);
    }

    private double[] Combine(double[] y, double scale)
    {
        var sum = new double[Newest.Length];
        for (var i = 0; i < y.Length; i++)
        {
            BinArithmetic<double>.AddScaled(_basis[i], scale * y[i], sum);
        }

        return sum;
    }
}

/// <summary>An eigenvalue with its vector.</summary>
internal sealed record Eigenpair(double Value, double[] Vector);
