using System.Runtime.CompilerServices;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// One effect a level, u ~ normal(0, σ), with σ first. If the data gave a level the log likelihood g u − h u² / 2, then given σ
/// it would be normal with variance s² = 1 / (h + 1/σ²) and mean s² g. So the sampler moves z in u = s² g + s z, which hardly
/// depends on σ: that is the centred form for a level with much data, the non-centred form for one with little, and no funnel.
/// </summary>
/// <param name="followed">The values of earlier blocks on which g is to depend.</param>
internal sealed class IndependentEffects(GroupSlots slots, TermPrior scalePrior, int[] followed, GroupEvidence evidence)
    : IParameterBlock
{
    private readonly double[] _pulls = new double[evidence.CentralPulls.Length],
        _byPull = new double[evidence.CentralPulls.Length];
    private readonly double[] _precisions = evidence.Precisions;

    public int Dimension => 1 + EffectCount;

    public int EffectCount => _precisions.Length;

    public IEnumerable<(string Term, string Prior)> Priors => [(slots.Columns[0].ScaleName, scalePrior.Describe())];

    public void Start(Span<double> values) => values[slots.FirstScale] = scalePrior.Start!.Value;

    [MethodImpl(Lanes.Hot)]
    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        evidence.FindPulls(values, _pulls);
        var logPrior = scalePrior.Constrain(free[0], out var sigma);
        values[slots.FirstScale] = sigma;
        var (priorPrecision, jacobian) = (1 / (sigma * sigma), 1.0);
        for (var level = 0; level < _precisions.Length; level++)
        {
            var s = Spread(level, priorPrecision);
            var effect = values[slots.FirstEffect + level] = s * (s * _pulls[level] + free[1 + level]);
            logPrior -= 0.5 * effect * effect * priorPrecision;

            // The factors s/σ are at most 1, and one logarithm serves until their product nears underflow.
            jacobian *= s / sigma;
            if (jacobian < 1e-150)
            {
                (logPrior, jacobian) = (logPrior + Math.Log(jacobian), 1);
            }
        }

        return logPrior + Math.Log(jacobian);
    }

    [MethodImpl(Lanes.Hot)]
    public void PullBack(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        Span<double> valueGradient,
        Span<double> freeGradient
    )
    {
        var sigma = values[slots.FirstScale];
        var (priorPrecision, byLogSigma) = (1 / (sigma * sigma), 0.0);
        for (var level = 0; level < _precisions.Length; level++)
        {
            var (s, effect) = (Spread(level, priorPrecision), values[slots.FirstEffect + level]);
            var byEffect = valueGradient[slots.FirstEffect + level] - effect * priorPrecision;
            (freeGradient[1 + level], _byPull[level]) = (byEffect * s, byEffect * s * s);

            // d ln s / d ln σ = s²/σ², and du / d ln s = u + s² g.
            var byLogS = 1 + byEffect * (effect + s * s * _pulls[level]);
            byLogSigma += (byLogS * s * s + effect * effect) * priorPrecision - 1;
        }

        freeGradient[0] = scalePrior.PullBack(free[0], byLogSigma / sigma);
        evidence.PullBack(_byPull, valueGradient);
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        var sigma = values[slots.FirstScale];
        evidence.FindPulls(values, _pulls);
        free[0] = scalePrior.Bounds.Unconstrain(sigma);
        for (var level = 0; level < _precisions.Length; level++)
        {
            var s = Spread(level, 1 / (sigma * sigma));
            free[1 + level] = values[slots.FirstEffect + level] / s - s * _pulls[level];
        }
    }

    public IParameterBlock Retuned(LikelihoodCurvature curvature) =>
        new IndependentEffects(slots, scalePrior, followed, curvature.Evidence(slots, followed));

    public IParameterBlock ForChain() => new IndependentEffects(slots, scalePrior, followed, evidence);

    [MethodImpl(Lanes.Inline)]
    private double Spread(int level, double priorPrecision) => 1 / Math.Sqrt(_precisions[level] + priorPrecision);
}
