using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// A quicker way to the coordinates of <see cref="IndependentEffects"/>, for an intercept of each row. Such an effect's pull is
/// g = g₀ − h η, where η is the rest of its row's predictor, which the likelihood needs anyway. So this block, which must be the
/// last, runs the likelihood itself and spares the sparse products of the pulls.
/// </summary>
/// <param name="rest">The likelihood without these effects.</param>
/// <param name="evidence">Its pulls are those where η is 0, and its slopes are not used.</param>
internal sealed class ObservationEffects(GroupSlots slots, TermPrior scalePrior, ModelLikelihood rest, GroupEvidence evidence)
    : IParameterBlock
{
    private readonly IndependentEffects _effects = new(slots, scalePrior, evidence);
    private readonly double[] _precisions = Lanes.Padded(evidence.Precisions);

    /// <summary>The likelihood's own column, which holds η, then η + u, and then the derivative by those.</summary>
    private double[] _location = [];

    public int Dimension => _effects.Dimension;

    public int EffectCount => _effects.EffectCount;

    public IEnumerable<(string Term, string Prior)> Priors => _effects.Priors;

    /// <summary>
    /// Whether the group's one column adds 1 × its i-th effect to the family's location at the i-th position. There must be no
    /// other predictor, since the pulls would depend on that too.
    /// </summary>
    public static bool Suits(GroupSlots group, ModelDesign design, RowLayout rows, ValueLayout layout)
    {
        var column = group.Columns[0];
        var isLocation = design.Predictors is [var only] && design.Formula.Location == new Variable(only.Name);
        if (!isLocation || rows.Observations.PositionOfRow.Max() != group.EffectCount - 1)
        {
            return false;
        }

        var effects = layout.EffectIndexes(column, rows.AtPositions).Take(group.EffectCount);
        return rows.Observations.Positions == Lanes.Padded(group.EffectCount)
            && effects.SequenceEqual(Enumerable.Range(group.FirstEffect, group.EffectCount))
            && column.Column.Values(rows.AtPositions).All(value => value == 1);
    }

    public void Start(Span<double> values) => _effects.Start(values);

    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        FindPulls(values);
        return _effects.ConstrainGivenPulls(free, values);
    }

    /// <summary>Comes between constraining and pulling back, in place of the whole model's likelihood.</summary>
    [MethodImpl(Lanes.Hot)]
    public double LogLikelihood(ReadOnlySpan<double> values)
    {
        var effects = values[slots.Effects];
        var location = Lanes.Of(_location);
        for (var i = 0; i < location.Length; i++)
        {
            location[i] += Lanes.Read(effects, i);
        }

        // The padding repeats the last row, as it does in the other columns.
        _location.AsSpan(EffectCount).Fill(_location[EffectCount - 1]);
        return rest.EvaluateFamily();
    }

    /// <summary>Overwrites the gradient by the earlier values.</summary>
    public void PullBack(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        Span<double> valueGradient,
        Span<double> freeGradient
    )
    {
        _effects.PullBackToPulls(free, values, _location.AsSpan(0, EffectCount), freeGradient);
        SubtractTimesPrecisions(_location, _effects.Pulls, result: _location);
        rest.PullBack(values, valueGradient);
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        FindPulls(values);
        _effects.UnconstrainGivenPulls(values, free);
    }

    /// <summary>g₀ = g + h η holds at any values, and is taken at the mean of the draws.</summary>
    public IParameterBlock Retuned(LikelihoodCurvature curvature)
    {
        var centre = new double[curvature.Draws[0].Length];
        foreach (var draw in curvature.Draws)
        {
            TensorPrimitives.MultiplyAdd(draw, 1.0 / curvature.Draws.Count, centre, centre);
        }

        var found = curvature.Evidence(slots);
        var pulls = new double[_precisions.Length];
        found.FindPulls(centre, pulls);
        TensorPrimitives.MultiplyAdd<double>(Lanes.Padded(found.Precisions), rest.Copy().Location(centre), pulls, pulls);
        return new ObservationEffects(slots, scalePrior, rest, new GroupEvidence(found.Precisions, pulls, evidence.Slopes));
    }

    public IParameterBlock ForChain() => new ObservationEffects(slots, scalePrior, rest.Copy(), evidence);

    private void FindPulls(ReadOnlySpan<double> values)
    {
        _location = rest.Location(values);
        SubtractTimesPrecisions(evidence.PullsAtZero, _location, result: _effects.Pulls);
    }

    /// <summary>result = start − h × column.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SubtractTimesPrecisions(double[] start, double[] column, double[] result)
    {
        var differences = Lanes.Of(result);
        for (var i = 0; i < differences.Length; i++)
        {
            differences[i] = Lanes.Of(start)[i] - Lanes.Of(_precisions)[i] * Lanes.Of(column)[i];
        }
    }
}
