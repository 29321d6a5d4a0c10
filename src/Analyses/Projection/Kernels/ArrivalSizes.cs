using System.Numerics;
using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.LifeCycles;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// The sizes at which the individuals of one age arrive, as differences of their distribution functions. With a distribution for
/// each bin of departure that is a banded matrix, built on first use. With one for all it is a vector.
/// </summary>
internal sealed class ArrivalSizes
{
    // Below this share inside the range, rescaling would magnify the error of a tabulated distribution function.
    private const double LeastTabulatedShare = 1e-2;
    private const double LeastShareInside = 1e-13;

    private readonly SizeMesh _mesh;
    private readonly Ends _ends;
    private readonly SizeDistribution?[] _given;
    private readonly SizeDistribution?[] _used;

    // In single and in double precision, each as it is and transposed.
    private readonly IDisposable?[] _matrices = new IDisposable?[4];

    /// <param name="distributions">Null where a distribution has no valid parameters.</param>
    public ArrivalSizes(SizeMesh mesh, Ends ends, SizeDistribution?[] distributions)
    {
        _mesh = mesh;
        _ends = ends;
        _given = distributions;
        _used = ends == Ends.Truncate ? Array.ConvertAll(distributions, FitForTruncation) : distributions;
        HasGaps = Array.IndexOf(_used, null) >= 0;
    }

    public bool FollowsSize => _used.Length > 1;

    /// <summary>Whether some bin has no distribution, which matters only if anything leaves it this way.</summary>
    public bool HasGaps { get; }

    /// <summary>The memory that the matrices built so far take.</summary>
    public long MatrixBytes { get; private set; }

    /// <summary>The share that arrives in each bin, where it does not follow size.</summary>
    public double[] Shares => field ??= SharesFrom(0);

    /// <summary>Why a bin of departure has no distribution; null if it has one.</summary>
    public string? GapAt(int bin)
    {
        var index = FollowsSize ? bin : 0;
        if (_given[index] is null)
        {
            return "its parameters are not finite, or its spread is not above 0";
        }

        return _used[index] is null ? $"nothing of it falls inside the range {_mesh.Smallest:G4} to {_mesh.Largest:G4}" : null;
    }

    /// <summary>The share that would arrive outside the mesh from a bin of departure.</summary>
    public double OutsideFrom(int bin) => _given[FollowsSize ? bin : 0]?.Outside(_mesh) ?? 0;

    public double[] SharesFrom(int bin)
    {
        var shares = new double[_mesh.Bins];
        WriteColumn(FollowsSize ? bin : 0, shares);
        return shares;
    }

    public BandedMatrix<T> Matrix<T>(bool transposed)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var slot = (typeof(T) == typeof(float) ? 0 : 2) + (transposed ? 1 : 0);
        if (_matrices[slot] is not BandedMatrix<T> matrix)
        {
            matrix = transposed
                ? Matrix<T>(transposed: false).Transposed()
                : new BandedMatrix<T>(_mesh.Bins, Bands(), WriteColumn);
            _matrices[slot] = matrix;
            MatrixBytes += matrix.Bytes;
        }

        return matrix;
    }

    /// <summary>Frees the matrices for reuse; they are built again if needed.</summary>
    public void ReleaseMatrices()
    {
        Array.ForEach(_matrices, matrix => matrix?.Dispose());
        Array.Clear(_matrices);
        MatrixBytes = 0;
    }

    /// <summary>A bin without a distribution has an empty band, which ends before it begins.</summary>
    private (int First, int Last)[] Bands() => Array.ConvertAll(_used, next => next?.Band(_mesh) ?? (0, -1));

    /// <summary>The distribution in a form that can be rescaled to the range; null if nothing of it lies there.</summary>
    private SizeDistribution? FitForTruncation(SizeDistribution? distribution)
    {
        if (distribution is null)
        {
            return null;
        }

        var below = distribution.Cdf(_mesh.Smallest);
        var inside = distribution.Cdf(_mesh.Largest) - below;
        if (inside >= LeastTabulatedShare)
        {
            return distribution;
        }

        // A difference of numbers near 1 loses its digits, but one of numbers near 0 keeps them.
        return inside > LeastShareInside * below && inside > 0
            ? new SizeCurve(distribution.Centre, size => Math.Clamp((distribution.Cdf(size) - below) / inside, 0, 1))
            : null;
    }

    private void WriteColumn(int bin, Span<double> cells)
    {
        if (_used[bin] is not { } next)
        {
            return;
        }

        var (first, last) = next.Band(_mesh);

        // The first bin of the band takes all that lies below its upper edge, and the last one all that is left.
        var belowLast = next.WriteDifferences(_mesh.LowerEdge(first + 1), _mesh.Width, cells[first..last]);
        cells[last] = 1 - belowLast;
        if (_ends == Ends.Keep)
        {
            return;
        }

        var belowMesh = first == 0 ? next.Cdf(_mesh.Smallest) : 0;
        var aboveMesh = last == _mesh.Bins - 1 ? 1 - next.Cdf(_mesh.Largest) : 0;
        cells[first] = Math.Max(0, cells[first] - belowMesh);
        cells[last] = Math.Max(0, cells[last] - aboveMesh);
        if (_ends == Ends.Truncate)
        {
            var band = cells[first..(last + 1)];
            TensorPrimitives.Divide(band, TensorPrimitives.Sum<double>(band), band);
        }
    }
}
