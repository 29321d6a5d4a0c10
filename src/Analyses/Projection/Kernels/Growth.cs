using System.Numerics;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>The next size of a survivor from each bin, with its matrix G(next, now) built on first use.</summary>
public sealed class Growth(SizeMesh mesh, SizeDistribution[] fromBin)
{
    private readonly Dictionary<(Type Precision, bool IsTransposed), IDisposable> _matrices = [];

    public IReadOnlyList<SizeDistribution> FromBin => fromBin;

    public BandedMatrix<T> Matrix<T>(bool transposed)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (!_matrices.TryGetValue((typeof(T), transposed), out var matrix))
        {
            _matrices[(typeof(T), transposed)] = matrix = transposed
                ? Matrix<T>(transposed: false).Transposed()
                : new BandedMatrix<T>(Array.ConvertAll(fromBin, next => next.Band(mesh)), WriteColumn);
        }

        return (BandedMatrix<T>)matrix;
    }

    /// <summary>Frees the matrices for reuse; they are built again if needed.</summary>
    public void Release()
    {
        _matrices.Values.ToList().ForEach(matrix => matrix.Dispose());
        _matrices.Clear();
    }

    /// <summary>Growth with each distribution changed, given the present size.</summary>
    public Growth Changed(Func<SizeDistribution, double, SizeDistribution> change) =>
        new(mesh, [.. fromBin.Zip(mesh.Midpoints(), change)]);

    private void WriteColumn(int bin, Span<double> cells) => fromBin[bin].WriteBand(mesh, cells);
}
