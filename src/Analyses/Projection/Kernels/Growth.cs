namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>The next size of a survivor from each bin, with its matrix G(next, now) built on first use.</summary>
public sealed class Growth(SizeMesh mesh, IReadOnlyList<SizeDistribution> fromBin)
{
    public IReadOnlyList<SizeDistribution> FromBin { get; } = fromBin;

    public BandedMatrix Matrix => field ??=
        new BandedMatrix([.. FromBin.Select(next => next.Band(mesh))], (bin, cells) => FromBin[bin].WriteBand(mesh, cells));

    public BandedMatrix Transposed => field ??= Matrix.Transposed();

    /// <summary>Growth with each distribution changed, given the present size.</summary>
    public Growth Changed(Func<SizeDistribution, double, SizeDistribution> change) =>
        new(mesh, [.. FromBin.Zip(mesh.Midpoints(), change)]);
}
