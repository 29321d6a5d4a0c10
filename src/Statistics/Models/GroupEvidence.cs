using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>The value at <paramref name="Index"/> adds (value − centre) × slope to each effect's pull.</summary>
internal sealed record Coupling(int Index, double Centre, double[] Slopes);

/// <summary>What the data say of each level's effects u, as a log likelihood of gᵀu − uᵀHu / 2.</summary>
/// <param name="Precisions">Each level's H in turn, by rows.</param>
/// <param name="CentralPulls">Each level's g in turn, padded to whole vectors.</param>
/// <param name="Couplings">
/// How g depends on values of earlier blocks. The effects then move with those. The metric has no room for a large
/// group's correlations, and learns slowly the thin ridge between an intercept and effects that many rows pin down.
/// </param>
internal sealed record GroupEvidence(double[] Precisions, double[] CentralPulls, Coupling[] Couplings)
{
    public static GroupEvidence None(GroupSlots group) =>
        new(new double[group.EffectCount * group.Width], new double[Lanes.Padded(group.EffectCount)], []);

    [MethodImpl(Lanes.Hot)]
    public void FindPulls(ReadOnlySpan<double> values, double[] pulls)
    {
        CentralPulls.CopyTo(pulls, 0);
        foreach (var coupling in Couplings)
        {
            Lanes.AddScaled(coupling.Slopes, values[coupling.Index] - coupling.Centre, pulls);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] byPull, Span<double> valueGradient)
    {
        foreach (var coupling in Couplings)
        {
            valueGradient[coupling.Index] += Lanes.Dot(coupling.Slopes, byPull);
        }
    }
}
