using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// A smooth's weights, which are normal(0, τ), with τ first. That prior is the same along any axes, so they are taken along those
/// of the <see cref="SmoothEvidence"/>. Given τ, a weight u would there have the variance s² = 1 / (h + 1/τ²) and the mean s² g.
/// The sampler moves z in u = s² g + s z, which hardly depends on τ whether the data say much of that weight or little.
/// </summary>
/// <param name="scale">The index of τ among the values.</param>
/// <param name="first">The index of the first weight.</param>
internal sealed class SmoothWeights(string scaleName, TermPrior scalePrior, int scale, int first, SmoothEvidence evidence)
    : IParameterBlock
{
    public int Dimension => 1 + EffectCount;

    public int EffectCount => evidence.Axes.Length;

    public IEnumerable<(string Term, string Prior)> Priors => [(scaleName, scalePrior.Describe())];

    public void Start(Span<double> values) => values[scale] = scalePrior.Start!.Value;

    [MethodImpl(Lanes.Hot)]
    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        var logPrior = scalePrior.Constrain(free[0], out var tau);
        values[scale] = tau;
        var weights = values.Slice(first, EffectCount);
        weights.Clear();
        for (var k = 0; k < EffectCount; k++)
        {
            var s = Spread(k, tau);
            var u = s * (s * evidence.Pulls[k] + free[1 + k]);
            logPrior += Math.Log(s / tau) - 0.5 * u * u / (tau * tau);
            TensorPrimitives.MultiplyAdd(evidence.Axes[k], u, weights, weights);
        }

        return logPrior;
    }

    [MethodImpl(Lanes.Hot)]
    public void PullBack(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        Span<double> valueGradient,
        Span<double> freeGradient
    )
    {
        var tau = values[scale];
        var byLogTau = 0.0;
        for (var k = 0; k < EffectCount; k++)
        {
            var s = Spread(k, tau);
            var mean = s * s * evidence.Pulls[k];
            var u = mean + s * free[1 + k];
            var byU = TensorPrimitives.Dot<double>(evidence.Axes[k], valueGradient.Slice(first, EffectCount)) - u / (tau * tau);
            freeGradient[1 + k] = byU * s;

            // d ln s / d ln τ = s²/τ², and du / d ln s = u + s² g.
            var byLogS = 1 + byU * (u + mean);
            byLogTau += (byLogS * s * s + u * u) / (tau * tau) - 1;
        }

        freeGradient[0] = scalePrior.PullBack(free[0], byLogTau / tau);
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        free[0] = scalePrior.Bounds.Unconstrain(values[scale]);
        for (var k = 0; k < EffectCount; k++)
        {
            var s = Spread(k, values[scale]);
            free[1 + k] =
                TensorPrimitives.Dot<double>(evidence.Axes[k], values.Slice(first, EffectCount)) / s - s * evidence.Pulls[k];
        }
    }

    public IParameterBlock Retuned(LikelihoodCurvature curvature) =>
        new SmoothWeights(scaleName, scalePrior, scale, first, SmoothEvidence.Of(curvature, scale, first, EffectCount));

    private double Spread(int axis, double tau) => 1 / Math.Sqrt(evidence.Precisions[axis] + 1 / (tau * tau));
}
