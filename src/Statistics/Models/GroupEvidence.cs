using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// What the data say of each level's effects u, as a log likelihood of gᵀu − uᵀHu / 2. The pull g depends on the coefficients and
/// on the effects of smaller groups, so that a group's effects move with those and leave no thin ridge between them.
/// </summary>
/// <param name="Precisions">Each level's H in turn, by rows.</param>
/// <param name="PullsAtZero">Each level's g in turn where all the values are zero, padded to whole vectors.</param>
/// <param name="Slopes">The slopes of g by the values of earlier blocks.</param>
internal sealed record GroupEvidence(double[] Precisions, double[] PullsAtZero, SparseMatrix Slopes)
{
    public static GroupEvidence None(GroupSlots group) =>
        new(new double[group.EffectCount * group.Width], new double[Lanes.Padded(group.EffectCount)], new(group.EffectCount, []));

    [MethodImpl(Lanes.Inline)]
    public void FindPulls(ReadOnlySpan<double> values, double[] pulls) => Slopes.AddProduct(values, PullsAtZero, pulls);

    [MethodImpl(Lanes.Inline)]
    public void PullBack(double[] byPull, Span<double> valueGradient) => Slopes.AddTransposedProduct(byPull, valueGradient);
}
