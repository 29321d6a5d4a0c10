using MathNet.Numerics.LinearAlgebra;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>Probes the likelihood by finite differences around a few warm-up draws, given as values.</summary>
internal sealed class LikelihoodCurvature(ModelLikelihood likelihood, IReadOnlyList<double[]> draws)
{
    /// <summary>The finite difference, as a share of a value's spread.</summary>
    private const double RelativeStep = 1e-4;

    private readonly double[][] _gradients = [.. draws.Select(values => GradientAt(likelihood, values))];

    public IReadOnlyList<double[]> Draws => draws;

    public double[] GradientAt(double[] values) => GradientAt(likelihood, values);

    /// <param name="followed">The values of earlier blocks to couple the effects to.</param>
    public GroupEvidence Evidence(GroupSlots group, int[] followed)
    {
        // Levels have no rows in common, so one step in a column of all of them gives each its own second derivatives.
        var slopes = Enumerable
            .Range(0, group.Width)
            .Select(column =>
                Slopes(
                    group,
                    [.. group.Levels.Select((_, level) => group.Effect(level, column))],
                    RelativeStep * draws.Average(values => values[group.FirstScale + column])
                )
            )
            .ToList();
        var evidence = GroupEvidence.None(group) with { Couplings = [.. followed.Select(value => CouplingTo(value, group))] };
        for (var level = 0; level < group.Levels.Length; level++)
        {
            var (first, effect) = (level * group.Width, group.Effect(level, 0));
            var precision = WithoutNegativeDirections(
                CreateMatrix.Dense(group.Width, group.Width, (i, j) => -(slopes[i][first + j] + slopes[j][first + i]) / 2)
            );
            var pull = Average(_gradients, effect, group.Width) + precision * Average(draws, effect, group.Width);
            if (pull.ForAll(double.IsFinite))
            {
                precision.ToRowMajorArray().CopyTo(evidence.Precisions, first * group.Width);
                pull.ToArray().CopyTo(evidence.CentralPulls, first);
            }
        }

        return evidence;
    }

    private static double[] GradientAt(ModelLikelihood likelihood, double[] values)
    {
        var gradient = new double[values.Length];
        likelihood.Evaluate(values, gradient);
        return gradient;
    }

    private static Vector<double> Average(IReadOnlyList<double[]> arrays, int first, int count) =>
        CreateVector.Dense(count, i => arrays.Average(array => array[first + i]));

    /// <summary>A likelihood with heavy tails can curve upwards, which is taken as no information.</summary>
    private static Matrix<double> WithoutNegativeDirections(Matrix<double> symmetric)
    {
        var axes = symmetric.Evd(Symmetricity.Symmetric);
        return (axes.EigenVectors * axes.D.PointwiseMaximum(0)).TransposeAndMultiply(axes.EigenVectors);
    }

    private Coupling CouplingTo(int other, GroupSlots group)
    {
        var centre = draws.Average(values => values[other]);
        var spread = draws.Max(values => Math.Abs(values[other] - centre));
        return new Coupling(other, centre, Slopes(group, [other], RelativeStep * spread));
    }

    /// <summary>The average change in the gradient by each of a group's effects, for a unit step in all the given values.</summary>
    private double[] Slopes(GroupSlots group, int[] stepped, double step)
    {
        var slopes = new double[Lanes.Padded(group.EffectCount)];
        foreach (var (values, before) in draws.Zip(_gradients))
        {
            var moved = (double[])values.Clone();
            Array.ForEach(stepped, index => moved[index] += step);
            var after = GradientAt(likelihood, moved);
            for (var i = 0; i < group.EffectCount; i++)
            {
                var slope = (after[group.FirstEffect + i] - before[group.FirstEffect + i]) / step;
                slopes[i] += double.IsFinite(slope) ? slope / draws.Count : 0;
            }
        }

        return slopes;
    }
}
