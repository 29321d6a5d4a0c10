using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Models;

/// <summary>What the data say of one effect, as a log likelihood of Pull · u − Precision · u² / 2.</summary>
internal readonly record struct EffectEvidence(double Precision, double Pull);

/// <summary>The value at <paramref name="Index"/> adds (value − centre) × slope to each level's pull.</summary>
internal sealed record Coupling(int Index, double Centre, double[] Slopes);

/// <summary>Probes the likelihood around a few warm-up draws, given as values.</summary>
internal sealed class LikelihoodCurvature(ModelLikelihood likelihood, IReadOnlyList<double[]> draws)
{
    /// <summary>The finite difference, as a share of the effects' scale.</summary>
    private const double RelativeStep = 1e-4;

    private readonly double[][] _gradients = [.. draws.Select(values => GradientAt(likelihood, values))];

    /// <summary>Levels have no rows in common, so one step in all of them gives each its own second derivative.</summary>
    public EffectEvidence[] Evidence(GroupSlots group, int column)
    {
        var evidence = new EffectEvidence[group.Levels.Length];
        var steppedGradient = new double[draws[0].Length];
        foreach (var (values, gradient) in draws.Zip(_gradients))
        {
            var (stepped, step) = ((double[])values.Clone(), RelativeStep * values[group.FirstScale + column]);
            for (var level = 0; level < evidence.Length; level++)
            {
                stepped[group.Effect(level, column)] += step;
            }

            likelihood.Evaluate(stepped, steppedGradient);
            for (var level = 0; level < evidence.Length; level++)
            {
                var effect = group.Effect(level, column);
                var precision = Math.Max((gradient[effect] - steppedGradient[effect]) / step, 0);
                var pull = gradient[effect] + precision * values[effect];
                evidence[level] = double.IsFinite(pull)
                    ? new(evidence[level].Precision + precision / draws.Count, evidence[level].Pull + pull / draws.Count)
                    : evidence[level];
            }
        }

        return evidence;
    }

    /// <summary>How the pull on each level's effect changes as another value leaves its average.</summary>
    public Coupling CouplingTo(int other, GroupSlots group)
    {
        var centre = draws.Average(values => values[other]);
        var step = RelativeStep * draws.Max(values => Math.Abs(values[other] - centre));
        var (slopes, steppedGradient) = (new double[Lanes.Padded(group.Levels.Length)], new double[draws[0].Length]);
        foreach (var (values, gradient) in draws.Zip(_gradients))
        {
            var stepped = (double[])values.Clone();
            stepped[other] += step;
            likelihood.Evaluate(stepped, steppedGradient);
            for (var level = 0; level < group.Levels.Length; level++)
            {
                var slope = (steppedGradient[group.Effect(level, 0)] - gradient[group.Effect(level, 0)]) / step;
                slopes[level] += double.IsFinite(slope) ? slope / draws.Count : 0;
            }
        }

        return new Coupling(other, centre, slopes);
    }

    private static double[] GradientAt(ModelLikelihood likelihood, double[] values)
    {
        var gradient = new double[values.Length];
        likelihood.Evaluate(values, gradient);
        return gradient;
    }
}
