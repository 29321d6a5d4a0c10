using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>For each of some vectors, the place in an array to which each lane belongs.</summary>
/// <param name="usedLanes">The lanes after these are read like the others, but never written back.</param>
internal readonly struct LaneIndexes(int[] indexes, int usedLanes)
{
    [MethodImpl(Lanes.Inline)]
    public Vector512<double> Gather(double[] source, int vector)
    {
        var at = indexes.AsSpan(vector * Lanes.Count, Lanes.Count);
        return Vector512.Create(
            source[at[0]],
            source[at[1]],
            source[at[2]],
            source[at[3]],
            source[at[4]],
            source[at[5]],
            source[at[6]],
            source[at[7]]
        );
    }

    [MethodImpl(Lanes.Inline)]
    public void Scatter(Vector512<double> numbers, int vector, double[] target)
    {
        var at = indexes.AsSpan(vector * Lanes.Count, usedLanes);
        var lanes = MemoryMarshal.Cast<Vector512<double>, double>(new ReadOnlySpan<Vector512<double>>(in numbers));
        for (var lane = 0; lane < at.Length; lane++)
        {
            target[at[lane]] = lanes[lane];
        }
    }

    [MethodImpl(Lanes.Inline)]
    public void Add(Vector512<double> numbers, int vector, double[] target)
    {
        var at = indexes.AsSpan(vector * Lanes.Count, usedLanes);
        var lanes = MemoryMarshal.Cast<Vector512<double>, double>(new ReadOnlySpan<Vector512<double>>(in numbers));
        for (var lane = 0; lane < at.Length; lane++)
        {
            target[at[lane]] += lanes[lane];
        }
    }
}
