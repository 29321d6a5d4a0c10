namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>The size that an individual will have at the next census.</summary>
public readonly record struct SizeDistribution(double Location, double Scale, StandardShape Shape)
{
    /// <summary>The first and last bins that have any probability.</summary>
    public (int First, int Last) Band(SizeMesh mesh) =>
        (mesh.BinOf(Location + Scale * Shape.Lowest), mesh.BinOf(Location + Scale * Shape.Highest));

    public double[] Probabilities(SizeMesh mesh)
    {
        var probabilities = new double[mesh.Bins];
        WriteBand(mesh, probabilities);
        return probabilities;
    }

    /// <summary>
    /// Writes the band's bins as differences of the distribution function. Its ends take the tails: nothing is evicted.
    /// </summary>
    public void WriteBand(SizeMesh mesh, Span<double> bins)
    {
        var (first, last) = Band(mesh);
        var below = Shape.WriteDifferences((mesh.LowerEdge(first + 1) - Location) / Scale, mesh.Width / Scale, bins[first..last]);
        bins[last] = 1 - below;
    }
}
