namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>Equal bins of size. Rates are taken at their midpoints.</summary>
internal sealed record SizeMesh(double Smallest, double Largest, int Bins)
{
    public double Width => (Largest - Smallest) / Bins;

    public double LowerEdge(int bin) => Smallest + bin * Width;

    public double Midpoint(int bin) => LowerEdge(bin) + Width / 2;

    public double[] Midpoints() => [.. Enumerable.Range(0, Bins).Select(Midpoint)];

    /// <summary>The bin that holds a size, or the nearer end bin for one outside the mesh.</summary>
    public int BinOf(double size) => (int)Math.Clamp((size - Smallest) / Width, 0, Bins - 1);
}
