using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Statistics.Models.Additive;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Several effects a level, u = T z with T = diag(σ) L and z standard normal. The coordinates are σ's, then L's, then each
/// level's z. Where the last effects are <see cref="Additive"/>, only the leading z are coordinates, and theirs follow. Otherwise
/// a <see cref="PartialCentring"/> lies between the coordinates and z.
/// </summary>
internal sealed class CorrelatedEffects(
    GroupSlots slots,
    TermPrior[] scalePriors,
    Prior lkj,
    AdditiveDesign? additive,
    GroupEvidence? evidence = null
) : IParameterBlock
{
    private readonly PartialCentring? _centring = additive is null ? new(slots, evidence ?? GroupEvidence.None(slots)) : null;
    private readonly CorrelationFactor _correlation = new(slots.Width, lkj.Arguments[0]);
    private readonly double[,] _factor = new double[slots.Width, slots.Width],
        _factorGradient = new double[slots.Width, slots.Width];
    private readonly int _width = slots.Width,
        _leading = additive?.Leading ?? slots.Width;

    public AdditiveEffects? Additive { get; } = additive is null ? null : new(additive);

    public int Dimension => FirstZ + EffectCount;

    public int EffectCount => _leading * slots.Levels.Length + (Additive?.Dimension ?? 0);

    public IEnumerable<(string Term, string Prior)> Priors =>
        slots
            .Columns.Zip(scalePriors, (column, prior) => (column.ScaleName, prior.Describe()))
            .Concat(slots.CorrelationNames.Select(name => (name, lkj.ToString())));

    /// <summary>
    /// The scales of additive effects, whose best values mean something since the effects are integrated out. Very small ones
    /// are passed over: there the search sees a false peak, which warm-up is slow to leave.
    /// </summary>
    public IReadOnlyList<(int Index, Bounds Bounds)> Searchable =>
        [
            .. from k in Enumerable.Range(_leading, _width - _leading)
            let telling = scalePriors[k].Bounds.Within(new Bounds(additive!.LeastTellingScale(k)))
            select (slots.FirstScale + k, telling.Lower < telling.Upper ? telling : scalePriors[k].Bounds),
        ];

    private int FirstZ => _width + _correlation.Dimension;

    public void Start(Span<double> values)
    {
        for (var k = 0; k < _width; k++)
        {
            var start = Math.Min(scalePriors[k].Start!.Value, additive?.HarmlessScale(k) ?? double.PositiveInfinity);
            values[slots.FirstScale + k] = scalePriors[k].Bounds.Nearest(start);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        var logPrior = _correlation.Constrain(free[_width..], values[slots.FirstCorrelation..]);
        for (var k = 0; k < _width; k++)
        {
            logPrior += scalePriors[k].Constrain(free[k], out values[slots.FirstScale + k]);
        }

        ScaleFactor(values);
        if (_centring is not null)
        {
            return logPrior + _centring.Constrain(_factor, free[FirstZ..], values);
        }

        var z = LeadingZ(free);
        WriteLeadingEffects(z, values);
        return logPrior - 0.5 * TensorPrimitives.SumOfSquares(z) + Additive!.Prepare(_factor, free[FirstZ..]);
    }

    [MethodImpl(Lanes.Hot)]
    public void PullBack(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        Span<double> valueGradient,
        Span<double> freeGradient
    )
    {
        Array.Clear(_factorGradient);
        if (_centring is not null)
        {
            _centring.PullBack(_factor, valueGradient, freeGradient[FirstZ..], _factorGradient);
        }
        else
        {
            PullBackLeading(LeadingZ(free), valueGradient, freeGradient[FirstZ..]);
            Additive!.PullBack(_factorGradient, freeGradient[FirstZ..]);
        }

        for (var k = 0; k < _width; k++)
        {
            var byScale = 0.0;
            for (var j = 0; j <= k; j++)
            {
                byScale += _factorGradient[k, j] * _correlation.Factor[k, j];
                _factorGradient[k, j] *= values[slots.FirstScale + k];
            }

            freeGradient[k] = scalePriors[k].PullBack(free[k], byScale);
        }

        _correlation.PullBack(_factorGradient, freeGradient[_width..]);
    }

    /// <summary>The coordinates of additive effects are left as they are, since they depend on the rest of the mean.</summary>
    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        _correlation.Unconstrain(values[slots.FirstCorrelation..], free[_width..]);
        ScaleFactor(values);
        for (var k = 0; k < _width; k++)
        {
            free[k] = scalePriors[k].Bounds.Unconstrain(values[slots.FirstScale + k]);
            for (var level = 0; _centring is null && k < _leading && level < slots.Levels.Length; level++)
            {
                var z = free.Slice(FirstZ + level * _leading, _leading);
                z[k] = (values[slots.Effect(level, k)] - Mixed(k, z[..k])) / _factor[k, k];
            }
        }

        _centring?.Unconstrain(_factor, values, free[FirstZ..]);
    }

    /// <summary>
    /// Writes the effects that come before the additive ones, for T as the last <see cref="Constrain"/> left it.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void WriteLeadingEffects(ReadOnlySpan<double> z, Span<double> values)
    {
        var effects = values.Slice(slots.FirstEffect, slots.EffectCount);
        for (var k = 0; k < _leading; k++)
        {
            for (var j = 0; j <= k; j++)
            {
                var loading = _factor[k, j];
                for (int effect = k, own = j; effect < effects.Length; effect += _width, own += _leading)
                {
                    effects[effect] = (j == 0 ? 0 : effects[effect]) + loading * z[own];
                }
            }
        }
    }

    /// <summary>Completes the values with a draw of the additive effects, once those have been evaluated.</summary>
    public void DrawAdditiveEffects(RandomStream random, Span<double> values)
    {
        var z = new double[_width];
        foreach (var level in additive!.Levels)
        {
            Additive!.DrawZ(level, random, z);
            WriteEffects(z, values[slots.Effect(level.Index, 0)..]);
        }
    }

    public IParameterBlock ForChain() => new CorrelatedEffects(slots, scalePriors, lkj, additive, evidence);

    public IParameterBlock Retuned(LikelihoodCurvature curvature) =>
        additive is null ? new CorrelatedEffects(slots, scalePriors, lkj, additive, curvature.Evidence(slots)) : this;

    private ReadOnlySpan<double> LeadingZ(ReadOnlySpan<double> free) => free.Slice(FirstZ, _leading * slots.Levels.Length);

    [MethodImpl(Lanes.Hot)]
    private void PullBackLeading(ReadOnlySpan<double> z, ReadOnlySpan<double> valueGradient, Span<double> byZ)
    {
        var byEffect = valueGradient.Slice(slots.FirstEffect, slots.EffectCount);
        TensorPrimitives.Negate(z, byZ);
        for (var k = 0; k < _leading; k++)
        {
            for (var j = 0; j <= k; j++)
            {
                var loading = _factor[k, j];
                var byLoading = 0.0;
                for (int effect = k, own = j; effect < byEffect.Length; effect += _width, own += _leading)
                {
                    byZ[own] += byEffect[effect] * loading;
                    byLoading += byEffect[effect] * z[own];
                }

                _factorGradient[k, j] += byLoading;
            }
        }
    }

    private void ScaleFactor(ReadOnlySpan<double> values)
    {
        for (var k = 0; k < _width; k++)
        {
            for (var j = 0; j <= k; j++)
            {
                _factor[k, j] = values[slots.FirstScale + k] * _correlation.Factor[k, j];
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void WriteEffects(ReadOnlySpan<double> z, Span<double> effects)
    {
        for (var k = 0; k < z.Length; k++)
        {
            effects[k] = Mixed(k, z[..(k + 1)]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private double Mixed(int row, ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        for (var j = 0; j < z.Length; j++)
        {
            sum += _factor[row, j] * z[j];
        }

        return sum;
    }
}
