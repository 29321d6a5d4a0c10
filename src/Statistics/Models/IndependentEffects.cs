using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// One effect a level, u ~ normal(0, σ), with σ first. If the data gave a level the log likelihood g u − h u² / 2, then given σ
/// it would be normal with variance s² = 1 / (h + 1/σ²) and mean s² g. So the sampler moves z in u = s² g + s z, which hardly
/// depends on σ: that is the centred form for a level with much data, the non-centred form for one with little, and no funnel.
/// </summary>
internal sealed class IndependentEffects(GroupSlots slots, TermPrior scalePrior, GroupEvidence evidence) : IParameterBlock
{
    /// <summary>One logarithm serves this many shares. Their product underflows only if each is below 10⁻³⁸.</summary>
    private const int SharesInProduct = 8;

    // Each is padded to whole vectors. A level of the padding has no evidence and a z of 0, and so adds nothing to any sum.
    private readonly double[] _precisions = Padded(evidence.Precisions);
    private readonly double[] _spreads = new double[Lanes.Padded(slots.EffectCount)];

    /// <summary>Each level's g. Pulling back replaces it by the gradient by g.</summary>
    public double[] Pulls { get; } = new double[Lanes.Padded(slots.EffectCount)];

    public int Dimension => 1 + EffectCount;

    public int EffectCount { get; } = slots.EffectCount;

    public IEnumerable<(string Term, string Prior)> Priors => [(slots.Columns[0].ScaleName, scalePrior.Describe())];

    public void Start(Span<double> values) => values[slots.FirstScale] = scalePrior.Start!.Value;

    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        evidence.FindPulls(values, Pulls);
        return ConstrainGivenPulls(free, values);
    }

    [MethodImpl(Lanes.Hot)]
    public double ConstrainGivenPulls(ReadOnlySpan<double> free, Span<double> values)
    {
        var logPrior = scalePrior.Constrain(free[0], out var sigma);
        values[slots.FirstScale] = sigma;
        var coordinates = free[1..];
        var effects = values[slots.Effects];
        var precisions = Lanes.Of(_precisions);
        var pulls = Lanes.Of(Pulls);
        var spreads = Lanes.Of(_spreads);
        var sum = Lanes.All(0);
        var shares = Lanes.All(1);
        for (var i = 0; i < spreads.Length; i++)
        {
            // The share s/σ is the Jacobian of the map from z to u/σ, which is standard normal.
            var share = Lanes.All(1) / Vector512.Sqrt(Lanes.All(1) + precisions[i] * (sigma * sigma));
            var spread = share * sigma;
            var standardised = share * (spread * pulls[i] + Lanes.Read(coordinates, i));
            sum -= standardised * standardised * 0.5;
            Lanes.Write(standardised * sigma, effects, i);
            spreads[i] = spread;
            shares *= share;
            if (i % SharesInProduct == SharesInProduct - 1 || i == spreads.Length - 1)
            {
                sum += LaneMath.Log(shares);
                shares = Lanes.All(1);
            }
        }

        return logPrior + Vector512.Sum(sum);
    }

    public void PullBack(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        Span<double> valueGradient,
        Span<double> freeGradient
    )
    {
        PullBackToPulls(free, values, valueGradient[slots.Effects], freeGradient);
        evidence.PullBack(Pulls, valueGradient);
    }

    /// <param name="slopes">The likelihood's gradient by the effects.</param>
    [MethodImpl(Lanes.Hot)]
    public void PullBackToPulls(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> slopes,
        Span<double> freeGradient
    )
    {
        var sigma = values[slots.FirstScale];
        var priorPrecision = 1 / (sigma * sigma);
        var effects = values[slots.Effects];
        var byCoordinates = freeGradient[1..];
        var pulls = Lanes.Of(Pulls);
        var spreads = Lanes.Of(_spreads);
        var byLogSigma = Lanes.All(0);
        for (var i = 0; i < spreads.Length; i++)
        {
            var spread = spreads[i];
            var variance = spread * spread;
            var effect = Lanes.Read(effects, i);
            var byEffect = Lanes.Read(slopes, i) - effect * priorPrecision;
            Lanes.Write(byEffect * spread, byCoordinates, i);

            // d ln s / d ln σ = s²/σ², and du / d ln s = u + s² g.
            var byLogSpread = Lanes.All(1) + byEffect * (effect + variance * pulls[i]);
            byLogSigma += (byLogSpread * variance + effect * effect) * priorPrecision - Lanes.All(1);
            pulls[i] = byEffect * variance;
        }

        freeGradient[0] = scalePrior.PullBack(free[0], Vector512.Sum(byLogSigma) / sigma);
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        evidence.FindPulls(values, Pulls);
        UnconstrainGivenPulls(values, free);
    }

    [MethodImpl(Lanes.Hot)]
    public void UnconstrainGivenPulls(ReadOnlySpan<double> values, Span<double> free)
    {
        var sigma = values[slots.FirstScale];
        free[0] = scalePrior.Bounds.Unconstrain(sigma);
        for (var level = 0; level < EffectCount; level++)
        {
            var spread = sigma / Math.Sqrt(1 + _precisions[level] * sigma * sigma);
            free[1 + level] = values[slots.FirstEffect + level] / spread - spread * Pulls[level];
        }
    }

    public IParameterBlock Retuned(LikelihoodCurvature curvature) =>
        new IndependentEffects(slots, scalePrior, curvature.Evidence(slots));

    public IParameterBlock ForChain() => new IndependentEffects(slots, scalePrior, evidence);

    private static double[] Padded(double[] numbers)
    {
        Array.Resize(ref numbers, Lanes.Padded(numbers.Length));
        return numbers;
    }
}
