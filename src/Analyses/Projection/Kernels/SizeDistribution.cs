namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>The size that an individual will have at the next census, known by its distribution function.</summary>
/// <param name="centre">A size in the middle of the distribution, such as its mean.</param>
internal abstract class SizeDistribution(double centre)
{
    public double Centre => centre;

    public abstract double Cdf(double size);

    /// <summary>The first and last bins that have any probability, where the end bins take the tails.</summary>
    public abstract (int First, int Last) Band(SizeMesh mesh);

    /// <summary>Writes the probability up to one edge, then that in each further step, and returns their sum.</summary>
    public abstract double WriteDifferences(double firstEdge, double step, Span<double> probabilities);

    /// <summary>The distribution of offset + factor × size.</summary>
    public virtual SizeDistribution Rescaled(double offset, double factor) =>
        factor == 0 ? SizeCurve.Point(offset)
        : factor > 0 ? new SizeCurve(offset + factor * Centre, size => Cdf((size - offset) / factor))
        : new SizeCurve(offset + factor * Centre, size => 1 - Cdf((size - offset) / factor));

    /// <summary>The chance of a size outside a mesh.</summary>
    public double Outside(SizeMesh mesh) => Math.Clamp(Cdf(mesh.Smallest) + (1 - Cdf(mesh.Largest)), 0, 1);
}

/// <summary>location + scale × z, where the distribution of z is a table that many sizes share. This is the quick kind.</summary>
internal sealed class ScaledShape(double location, double scale, StandardShape shape) : SizeDistribution(location)
{
    public override double Cdf(double size) => shape.ExactCdf((size - Centre) / scale);

    public override (int First, int Last) Band(SizeMesh mesh) =>
        (mesh.BinOf(Centre + scale * shape.Lowest), mesh.BinOf(Centre + scale * shape.Highest));

    public override double WriteDifferences(double firstEdge, double step, Span<double> probabilities) =>
        shape.WriteDifferences((firstEdge - Centre) / scale, step / scale, probabilities);

    public override SizeDistribution Rescaled(double offset, double factor) =>
        factor > 0 ? new ScaledShape(offset + factor * Centre, factor * scale, shape) : base.Rescaled(offset, factor);
}

/// <summary>Any distribution function, called at each edge of the mesh.</summary>
internal sealed class SizeCurve(double centre, Func<double, double> cdf) : SizeDistribution(centre)
{
    private const double NegligibleTail = 1e-10;

    public static SizeCurve Point(double size) => new(size, edge => edge >= size ? 1 : 0);

    public static SizeCurve Uniform(double lowest, double highest) =>
        new((lowest + highest) / 2, size => Math.Clamp((size - lowest) / (highest - lowest), 0, 1));

    public override double Cdf(double size) => cdf(size);

    public override (int First, int Last) Band(SizeMesh mesh)
    {
        var first = FirstBinReaching(NegligibleTail, mesh);
        return (first, Math.Max(first, FirstBinReaching(1 - NegligibleTail, mesh)));
    }

    public override double WriteDifferences(double firstEdge, double step, Span<double> probabilities)
    {
        var below = 0.0;
        for (var i = 0; i < probabilities.Length; i++)
        {
            var cumulative = Math.Clamp(cdf(firstEdge + i * step), below, 1);
            probabilities[i] = cumulative - below;
            below = cumulative;
        }

        return below;
    }

    /// <summary>Bisects for the first bin at whose upper edge the function has reached a probability.</summary>
    private int FirstBinReaching(double probability, SizeMesh mesh)
    {
        var low = 0;
        var high = mesh.Bins - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (cdf(mesh.LowerEdge(middle + 1)) >= probability)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
