using System.Runtime.CompilerServices;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Models;

/// <summary>Several effects a level, u = diag(σ) L z with z standard normal. The coordinates are σ's, then L's, then each level's z.</summary>
internal sealed class CorrelatedEffects(GroupSlots slots, TermPrior[] scalePriors, Prior lkj) : IParameterBlock
{
    private readonly CorrelationFactor _correlation = new(slots.Width, lkj.Arguments[0]);
    private readonly double[,] _factorGradient = new double[slots.Width, slots.Width];

    public int Dimension => FirstZ + EffectCount;

    public int EffectCount => Width * slots.Levels.Length;

    public IEnumerable<(string Term, string Prior)> Priors => slots.Columns
        .Zip(scalePriors, (column, prior) => (column.ScaleName, prior.Describe()))
        .Concat(slots.CorrelationNames.Select(name => (name, lkj.ToString())));

    private int Width => scalePriors.Length;

    private int FirstZ => Width + _correlation.Dimension;

    public void Start(Span<double> values)
    {
        for (var k = 0; k < Width; k++)
        {
            values[slots.FirstScale + k] = scalePriors[k].Start!.Value;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        var logPrior = _correlation.Constrain(free[Width..], values[slots.FirstCorrelation..]);
        for (var k = 0; k < Width; k++)
        {
            logPrior += scalePriors[k].Constrain(free[k], out values[slots.FirstScale + k]);
        }

        for (var level = 0; level < slots.Levels.Length; level++)
        {
            var z = free.Slice(FirstZ + level * Width, Width);
            for (var k = 0; k < Width; k++)
            {
                values[slots.Effect(level, k)] = values[slots.FirstScale + k] * Mixed(k, z[..(k + 1)]);
                logPrior -= 0.5 * z[k] * z[k];
            }
        }

        return logPrior;
    }

    [MethodImpl(Lanes.Hot)]
    public void PullBack(ReadOnlySpan<double> free, ReadOnlySpan<double> values, Span<double> valueGradient, Span<double> freeGradient)
    {
        Array.Clear(_factorGradient);
        for (var level = 0; level < slots.Levels.Length; level++)
        {
            var first = FirstZ + level * Width;
            for (var k = 0; k < Width; k++)
            {
                var (sigma, byEffect) = (values[slots.FirstScale + k], valueGradient[slots.Effect(level, k)]);
                valueGradient[slots.FirstScale + k] += byEffect * values[slots.Effect(level, k)] / sigma;
                freeGradient[first + k] = -free[first + k];
                for (var j = 0; j <= k; j++)
                {
                    freeGradient[first + j] += byEffect * sigma * _correlation.Factor[k, j];
                    _factorGradient[k, j] += byEffect * sigma * free[first + j];
                }
            }
        }

        _correlation.PullBack(_factorGradient, freeGradient[Width..]);
        for (var k = 0; k < Width; k++)
        {
            freeGradient[k] = scalePriors[k].PullBack(free[k], valueGradient[slots.FirstScale + k]);
        }
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        _correlation.Unconstrain(values[slots.FirstCorrelation..], free[Width..]);
        for (var k = 0; k < Width; k++)
        {
            var sigma = values[slots.FirstScale + k];
            free[k] = scalePriors[k].Bounds.Unconstrain(sigma);
            for (var level = 0; level < slots.Levels.Length; level++)
            {
                var z = free.Slice(FirstZ + level * Width, Width);
                z[k] = (values[slots.Effect(level, k)] / sigma - Mixed(k, z[..k])) / _correlation.Factor[k, k];
            }
        }
    }

    public IParameterBlock ForChain() => new CorrelatedEffects(slots, scalePriors, lkj);

    [MethodImpl(Lanes.Inline)]
    private double Mixed(int row, ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        for (var j = 0; j < z.Length; j++)
        {
            sum += _correlation.Factor[row, j] * z[j];
        }

        return sum;
    }
}
