using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// An orthonormal basis V of b, Ab, A²b, … with H = VᵀAV (Arnoldi). A few dozen products give what takes power iteration
/// thousands for a long-lived species, and the matrix is never formed.
/// </summary>
internal sealed class KrylovSpace
{
    private const double Tolerance = 1e-13;
    private readonly List<double[]> _basis = [];
    private readonly HessenbergMatrix _h = new();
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
    public bool IsComplete => _basis.Count == _h.Size;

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

        if (norm > 1e-14 * TensorPrimitives.Norm<double>(product))
        {
            column[^1] = norm;
            TensorPrimitives.Divide(rest, norm, rest);
            _basis.Add(rest);
        }

        _h.Add(column);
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

        _root = _h.RootBelow(_h.Bound(), IsComplete);
        return _root is { } root && HasConverged(root, tolerance) ? PairAt(root) : null;
    }

    /// <summary>False where no eigenvalue found so far lies above a value.</summary>
    public bool MayHaveRootAbove(double value) => _h.MayHaveRootAbove(value);

    /// <summary>(I − A)⁻¹ b, or null until it has converged.</summary>
    public double[]? Accumulated()
    {
        var (y, remainder, _) = _h.Hyman(1);
        return _h.Residual(y) < Tolerance * Math.Abs(remainder) ? Combine(y, _startNorm / remainder) : null;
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
        return MayHaveRootAbove(start) ? null : _h.RootBelow(start, IsComplete);
    }

    private bool HasConverged(double root, double tolerance)
    {
        var y = _h.Hyman(root).Y;
        return _h.Residual(y) <= tolerance * Math.Clamp(root, 1e-3, 1e6) * TensorPrimitives.Norm<double>(y);
    }

    /// <summary>
    /// Null unless the vector has one sign, as the dominant one of a non-negative matrix has (Perron and Frobenius).
    /// </summary>
    private Eigenpair? PairAt(double root)
    {
        var vector = Combine(_h.Hyman(root).Y, 1);
        TensorPrimitives.Divide(vector, TensorPrimitives.Sum<double>(vector), vector);
        return TensorPrimitives.SumOfMagnitudes<double>(vector) < 1 + 1e-6 ? new Eigenpair(Math.Max(root, 0), vector) : null;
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
