using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// What each level's leading z add to the means of its cells, through their correlation with the additive effects.
/// </summary>
internal sealed class LeadingShares(AdditiveDesign design, Loadings loadings)
{
    private readonly int _leading = design.Leading;

    private readonly (int Position, int FirstZ, int FirstLoading)[] _cells =
    [
        .. from level in design.Levels
        from cell in level.Cells
        select (cell.Position, level.Index * design.Leading, cell.Row * design.Leading),
    ];

    [MethodImpl(Lanes.Hot)]
    public void AddTo(double[] means, double[] leadingZ)
    {
        var shared = loadings.Shared;
        var leading = _leading;
        foreach (var (position, firstZ, firstLoading) in _cells)
        {
            var sum = 0.0;
            for (var j = 0; j < leading; j++)
            {
                sum += shared[firstLoading + j] * leadingZ[firstZ + j];
            }

            means[position] += sum;
        }
    }

    /// <summary>Writes the gradient by the leading z, and adds to that by the loadings.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] byMean, double[] leadingZ, double[] byLeadingZ)
    {
        var shared = loadings.Shared;
        var byShared = loadings.SharedGradient;
        var leading = _leading;
        byLeadingZ.AsSpan().Clear();
        foreach (var (position, firstZ, firstLoading) in _cells)
        {
            var slope = byMean[position];
            for (var j = 0; j < leading; j++)
            {
                byShared[firstLoading + j] += slope * leadingZ[firstZ + j];
                byLeadingZ[firstZ + j] += slope * shared[firstLoading + j];
            }
        }
    }
}
