using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Curvature;

/// <summary>How much the pull on one of a group's effects changes for a unit change in an earlier unknown.</summary>
internal readonly record struct PullSlope(int Effect, int Unknown, double Slope);

/// <summary>
/// Chooses which slopes of a group's pulls are worth their cost in every gradient. An unknown whose slope is left out counts
/// at its centre. A slope's weight is the variance that it gives to its effect's mean, over the effect's own variance.
/// </summary>
/// <param name="origins">The point from which the precision matrix measures each unknown.</param>
internal sealed class CouplingChoice(CurvaturePattern pattern, double[] origins, double[] centres, double[] spreads)
{
    /// <summary>All of one unknown's slopes that are left out as negligible weigh less than this together.</summary>
    private const double NegligibleWeight = 1e-4;

    /// <summary>Slopes by other effects may always be this many, and otherwise four for each row of data.</summary>
    private const int AffordableSlopes = 20_000;

    [MethodImpl(Lanes.Hot)]
    public GroupEvidence Evidence(GroupSlots group, double[] precisions, double[] conditionalPrecisions, List<PullSlope> slopes)
    {
        var weights = new double[slopes.Count];
        for (var i = 0; i < weights.Length; i++)
        {
            var (effect, unknown, slope) = slopes[i];
            var change = slope * spreads[unknown];
            weights[i] = change * change / conditionalPrecisions[effect * group.Width + effect % group.Width];
        }

        var negligible = NegligibleWeight / group.EffectCount;
        var leastByEffects = LeastAffordableWeight(slopes, weights, negligible);
        var pulls = new double[Lanes.Padded(group.EffectCount)];
        var kept = new List<SparseEntry>();
        for (var i = 0; i < weights.Length; i++)
        {
            var (effect, unknown, slope) = slopes[i];
            if (weights[i] > (unknown < pattern.FirstEffect ? negligible : leastByEffects))
            {
                kept.Add(new SparseEntry(effect, pattern.ValueOfUnknown[unknown], slope));
                pulls[effect] -= slope * origins[unknown];
            }
            else
            {
                pulls[effect] += slope * (centres[unknown] - origins[unknown]);
            }
        }

        return double.IsFinite(Lanes.Dot(pulls, pulls))
            ? new GroupEvidence(precisions, pulls, new SparseMatrix(group.EffectCount, kept))
            : GroupEvidence.None(group);
    }

    /// <summary>Slopes by coefficients are never rationed, since those of collinear columns are large and cancel.</summary>
    [MethodImpl(Lanes.Hot)]
    private double LeastAffordableWeight(List<PullSlope> slopes, double[] weights, double negligible)
    {
        for (var least = negligible; ; least *= 2)
        {
            var count = 0;
            for (var i = 0; i < weights.Length; i++)
            {
                count += slopes[i].Unknown >= pattern.FirstEffect && weights[i] > least ? 1 : 0;
            }

            if (count <= Math.Max(AffordableSlopes, 4 * pattern.RowCount))
            {
                return least;
            }
        }
    }
}
