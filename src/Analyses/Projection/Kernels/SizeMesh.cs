namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// Equal bins of size. Rates are taken at their midpoints, and the two end bins stand for all sizes beyond them.
/// </summary>
public sealed record SizeMesh(double Smallest, double Largest, int Bins)
{
    public double Width => (Largest - Smallest) / Bins;

    public double LowerEdge(int bin) => Smallest + bin * Width;

    public double[] Midpoints() => [.. Enumerable.Range(0, Bins).Select(bin => LowerEdge(bin) + Width / 2)];

    public int BinOf(double size) => (int)Math.Clamp((size - Smallest) / Width, 0, Bins - 1);
}
