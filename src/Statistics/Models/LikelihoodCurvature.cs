namespace Quadrat.Statistics.Models;

/// <summary>What the data say of one effect, as a log likelihood of Pull · u − Precision · u² / 2.</summary>
internal readonly record struct EffectEvidence(double Precision, double Pull);

/// <summary>Probes the likelihood around a few warm-up draws, given as values.</summary>
internal sealed class LikelihoodCurvature(ModelLikelihood likelihood, IReadOnlyList<double[]> draws)
{
    /// <summary>The finite difference, as a share of the effects' scale.</summary>
    private const double RelativeStep = 1e-4;

    /// <summary>Levels have no rows in common, so one step in all of them gives each its own second derivative.</summary>
    public EffectEvidence[] Evidence(GroupSlots group, int column)
    {
        var evidence = new EffectEvidence[group.Levels.Length];
        var (gradient, steppedGradient) = (new double[draws[0].Length], new double[draws[0].Length]);
        foreach (var values in draws)
        {
            var (stepped, step) = ((double[])values.Clone(), RelativeStep * values[group.FirstScale + column]);
            for (var level = 0; level < evidence.Length; level++)
            {
                stepped[group.Effect(level, column)] += step;
            }

            likelihood.Evaluate(values, gradient);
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
}
