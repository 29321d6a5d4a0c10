using System.Runtime.CompilerServices;
using Quadrat.Statistics.Models.Additive;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// Several effects a level, u = T z with T = diag(σ) L and z standard normal. The coordinates are the σ's, then L's, and then the
/// levels', which are those of <see cref="AdditiveEffects"/> where they apply and otherwise of <see cref="PartialCentring"/>.
/// </summary>
internal sealed class CorrelatedEffects(
    GroupSlots slots,
    TermPrior[] scalePriors,
    Prior lkj,
    AdditiveDesign? additive,
    GroupEvidence? evidence = null
) : IParameterBlock
{
    private readonly ILevelCoordinates _levels = additive is null
        ? new PartialCentring(slots, evidence ?? GroupEvidence.None(slots))
        : new AdditiveEffects(additive);
    private readonly CorrelationFactor _correlation = new(slots.Width, lkj.Arguments[0]);
    private readonly double[,] _factor = new double[slots.Width, slots.Width];
    private readonly double[,] _factorGradient = new double[slots.Width, slots.Width];
    private readonly int _width = slots.Width;

    public AdditiveEffects? Additive => _levels as AdditiveEffects;

    public int Dimension => FirstOfLevels + EffectCount;

    public int EffectCount => _levels.Dimension;

    public IEnumerable<(string Term, string Prior)> Priors =>
        slots
            .Columns.Zip(scalePriors, (column, prior) => (column.ScaleName, prior.Describe()))
            .Concat(slots.CorrelationNames.Select(name => (name, lkj.ToString())));

    /// <summary>
    /// The scales of additive effects, whose best values mean something since the effects are integrated out. Very small ones
    /// are passed over: there the search sees a false peak, which warm-up is slow to leave.
    /// </summary>
    public IReadOnlyList<(int Index, Bounds Bounds)> Searchable
    {
        get
        {
            var scales = new List<(int Index, Bounds Bounds)>();
            for (var k = additive?.Leading ?? _width; k < _width; k++)
            {
                var telling = scalePriors[k].Bounds.Within(new Bounds(additive!.LeastTellingScale(k)));
                scales.Add((slots.FirstScale + k, telling.Lower < telling.Upper ? telling : scalePriors[k].Bounds));
            }

            return scales;
        }
    }

    private int FirstOfLevels => _width + _correlation.Dimension;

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
        return logPrior + _levels.Constrain(_factor, free[FirstOfLevels..], values);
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
        _levels.PullBack(_factor, valueGradient, freeGradient[FirstOfLevels..], _factorGradient);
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

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        _correlation.Unconstrain(values[slots.FirstCorrelation..], free[_width..]);
        for (var k = 0; k < _width; k++)
        {
            free[k] = scalePriors[k].Bounds.Unconstrain(values[slots.FirstScale + k]);
        }

        ScaleFactor(values);
        _levels.Unconstrain(_factor, values, free[FirstOfLevels..]);
    }

    public IParameterBlock ForChain() => new CorrelatedEffects(slots, scalePriors, lkj, additive, evidence);

    public IParameterBlock Retuned(LikelihoodCurvature curvature) =>
        additive is null ? new CorrelatedEffects(slots, scalePriors, lkj, additive, curvature.Evidence(slots)) : this;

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
}
