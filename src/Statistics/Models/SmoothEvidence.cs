using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Models;

/// <summary>
/// What the data say of a smooth's weights: along each of some orthogonal axes, a log likelihood of g u − h u² / 2.
/// </summary>
/// <param name="Axes">Each is a unit vector of weights.</param>
internal sealed record SmoothEvidence(double[][] Axes, double[] Precisions, double[] Pulls)
{
    private const int DrawsProbed = 4;

    /// <summary>The finite difference, as a share of the smooth's scale.</summary>
    private const double RelativeStep = 1e-5;

    /// <summary>
    /// A few draws give a variance roughly, so they overrule the curvature only if it is this many times too great.
    /// </summary>
    private const double Disagreement = 5;

    public static SmoothEvidence None(int count) =>
        new(CreateMatrix.DenseIdentity<double>(count).ToColumnArrays(), new double[count], new double[count]);

    /// <param name="scale">The index of the smooth's scale among the values.</param>
    /// <param name="first">The index of its first weight.</param>
    public static SmoothEvidence Of(LikelihoodCurvature curvature, int scale, int first, int count)
    {
        Vector<double> Own(double[] values) => CreateVector.DenseOfArray(values[first..(first + count)]);
        var probed = curvature.Draws.Chunk(Math.Max(curvature.Draws.Count / DrawsProbed, 1)).Select(near => near[^1]).ToList();
        var precision = CreateMatrix.Dense<double>(count, count);
        var slope = CreateVector.Dense<double>(count);
        var centre = CreateVector.Dense<double>(count);
        foreach (var draw in probed)
        {
            var before = Own(curvature.GradientAt(draw));
            var step = RelativeStep * draw[scale];
            for (var k = 0; k < count; k++)
            {
                var moved = (double[])draw.Clone();
                moved[first + k] += step;
                precision.SetColumn(k, precision.Column(k) + (before - Own(curvature.GradientAt(moved))) / (step * probed.Count));
            }

            slope += before / probed.Count;
            centre += Own(draw) / probed.Count;
        }

        if (!precision.ForAll(double.IsFinite) || !slope.ForAll(double.IsFinite))
        {
            return None(count);
        }

        var axes = ((precision + precision.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var evidence = new SmoothEvidence(axes.EigenVectors.ToColumnArrays(), new double[count], new double[count]);
        foreach (var (k, axis) in axes.EigenVectors.EnumerateColumnsIndexed())
        {
            // A likelihood with heavy tails can curve upwards, which is taken as no information.
            evidence.Precisions[k] = Math.Max(axes.D[k, k], 0);
            evidence.Pulls[k] = axis * slope + evidence.Precisions[k] * (axis * centre);
            evidence.Temper(
                k,
                [.. curvature.Draws.Select(draw => axis * Own(draw))],
                [.. curvature.Draws.Select(draw => draw[scale])]
            );
        }

        return evidence;
    }

    /// <summary>
    /// The curvature holds all else still. Where group effects or another smooth can stand in for this one, the data say far
    /// less than that, and the draws along the axis are the better guide.
    /// </summary>
    private void Temper(int axis, double[] draws, double[] scales)
    {
        var variance = draws.Variance();
        if (Precisions[axis] * variance > Disagreement)
        {
            var precision = Math.Max(1 / variance - 1 / scales.Average(scale => scale * scale), 0);
            Precisions[axis] = precision;
            Pulls[axis] = precision > 0 ? draws.Average() / scales.Average(scale => 1 / (precision + 1 / (scale * scale))) : 0;
        }
    }
}
