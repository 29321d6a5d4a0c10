using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>Makes each class's distribution of size from the values that some terms have in one draw and year.</summary>
internal static class ClassSizes
{
    /// <summary>A distribution such as normal, with a term for each of its parameters.</summary>
    public static SizeOfClass Written(string distribution, RateTerm[] arguments, RateValues values)
    {
        var create = WrittenDistribution.Known[distribution].Create;
        var columns = Array.ConvertAll(arguments, values.Numbers);
        return index =>
        {
            var parameters = Array.ConvertAll(columns, column => column.At(index));
            return parameters.All(double.IsFinite) ? create(parameters) : null;
        };
    }

    /// <summary>The distributions of offset + factor × size.</summary>
    public static SizeOfClass Rescaled(SizeOfClass sizeOf, double[] offsets, double[] factors) =>
        index =>
        {
            var offset = offsets.At(index);
            var factor = factors.At(index);
            if (offset == 0 && factor == 1)
            {
                return sizeOf(index);
            }

            return double.IsFinite(offset + factor) ? sizeOf(index)?.Rescaled(offset, factor) : null;
        };

    /// <summary>
    /// A size without spread. One number goes to the bin that holds it. Where it follows size, or is nudged for a derivative, it
    /// is shared between the two nearest midpoints, since rounding to a bin would stop any growth of under half a bin.
    /// </summary>
    public static SizeOfClass Exact(RateTerm size, SizeMesh mesh, RateValues values)
    {
        var sizes = values.Numbers(size);
        var isShared = size.Is(Varies.BySize) || values.IsNudged;
        return index => WithoutSpread(sizes.At(index), mesh, isShared);
    }

    private static SizeCurve? WithoutSpread(double size, SizeMesh mesh, bool isShared)
    {
        if (!double.IsFinite(size))
        {
            return null;
        }

        if (isShared)
        {
            return SizeCurve.Uniform(size - mesh.Width / 2, size + mesh.Width / 2);
        }

        // A bin holds its upper edge, so the mesh's lowest edge would otherwise count as outside.
        return SizeCurve.Point(size == mesh.Smallest ? mesh.Midpoint(0) : size);
    }
}
