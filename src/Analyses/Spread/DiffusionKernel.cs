using System.Numerics.Tensors;

namespace Quadrat.Analyses.Spread;

/// <summary>
/// Diffusion along a row of patches with closed ends: dN(x)/dt = D (N(x−1) − H N(x) + N(x+1)), H the number of holes.
/// </summary>
internal static class DiffusionKernel
{
    /// <summary>
    /// Where a population is after a time t, given <paramref name="spread"/> = D t. It is solved as a Poisson mixture of
    /// random-walk steps: every term is positive, so the chance of a far patch keeps its precision however small it is.
    /// </summary>
    public static double[] Disperse(ReadOnlySpan<double> start, double spread)
    {
        var result = new double[start.Length];
        if (spread >= EvenSpread(start.Length))
        {
            Array.Fill(result, TensorPrimitives.Sum(start) / start.Length);
            return result;
        }

        var walk = start.ToArray();
        var next = new double[start.Length];
        var meanSteps = 2 * spread;
        var logChance = -meanSteps;

        // Nine standard deviations past the mean, and enough more to reach every patch.
        var mostSteps = meanSteps + 9 * Math.Sqrt(meanSteps) + start.Length + 8;
        for (var step = 1; step < mostSteps; step++)
        {
            TensorPrimitives.MultiplyAdd(walk, Math.Exp(logChance), result, result);
            for (var patch = 0; patch < walk.Length; patch++)
            {
                next[patch] = NeighbourSum(walk, patch) / 2;
            }

            (walk, next) = (next, walk);
            logChance += Math.Log(meanSteps / step);
        }

        return result;
    }

    /// <summary>The derivative of a patch's share with respect to D t.</summary>
    public static double Slope(double[] shares, int patch) => NeighbourSum(shares, patch) - 2 * shares[patch];

    /// <summary>The D t at which the slowest mode, exp(−π² D t / length²), has all but gone.</summary>
    public static double EvenSpread(int length) => 3.0 * length * length;

    // A step into a closed end stays where it was.
    private static double NeighbourSum(double[] values, int patch) =>
        values[Math.Max(0, patch - 1)] + values[Math.Min(values.Length - 1, patch + 1)];
}
