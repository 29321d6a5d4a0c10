using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Quadrat.Statistics.Models.Additive;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Sampling;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// One chain's view of the posterior: blocks turn free coordinates into values, and the likelihood judges them.
/// </summary>
internal sealed class PosteriorDensity : ILogDensity
{
    private readonly IParameterBlock[] _blocks;

    /// <summary>Where each block's coordinates are.</summary>
    private readonly Range[] _places;

    private readonly int _dimension;
    private readonly ModelLikelihood _likelihood;
    private readonly double[] _values;
    private readonly double[] _valueGradient;
    private readonly AdditiveEffects? _additive;
    private readonly int _firstOfAdditive;
    private readonly LeadingJumps? _jumps;

    public PosteriorDensity(IParameterBlock[] blocks, ModelLikelihood likelihood, int valueCount)
    {
        _blocks = blocks;
        _places = new Range[blocks.Length];
        _values = new double[valueCount];
        _valueGradient = new double[valueCount];
        foreach (var (i, block) in blocks.Index())
        {
            _places[i] = _dimension..(_dimension + block.Dimension);
            _dimension += block.Dimension;
            if (block is CorrelatedEffects { Additive: { } additive })
            {
                _additive = additive;
                _firstOfAdditive = _dimension - additive.Dimension;
            }
        }

        _likelihood = _additive is null ? likelihood.Copy() : _additive.Design.Rest.Copy(_additive.Evaluate);
        _jumps = _additive?.Design.Leading > 0 ? new LeadingJumps(_additive, _likelihood, _values) : null;
    }

    public bool Jump(Span<double> position, RandomStream random)
    {
        if (_jumps is null)
        {
            return false;
        }

        Constrain(position);
        _jumps.Jump(position[_firstOfAdditive..], random);
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var logPrior = Constrain(position);

        // Effects of each row have already worked out the rest of the predictor, and go on from there.
        var logLikelihood = _blocks[^1] is ObservationEffects ofRows
            ? ofRows.LogLikelihood(_values)
            : _likelihood.Evaluate(_values, _valueGradient);
        for (var i = _blocks.Length - 1; i >= 0; i--)
        {
            _blocks[i].PullBack(position[_places[i]], _values, _valueGradient, gradient[_places[i]]);
        }

        return logPrior + logLikelihood;
    }

    public ReadOnlySpan<double> Values(ReadOnlySpan<double> position)
    {
        Constrain(position);
        if (_additive is not null)
        {
            // What was integrated out is drawn afresh. The position's own digits seed that, so a draw depends on nothing else.
            var random = new RandomStream(0, MemoryMarshal.Cast<double, long>(position[.._dimension]));
            _additive.EvaluateLevels(_likelihood.Location(_values));
            _additive.Draw(random, _values);
        }

        return _values;
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> position)
    {
        for (var i = 0; i < _blocks.Length; i++)
        {
            _blocks[i].Unconstrain(values, position[_places[i]]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double Constrain(ReadOnlySpan<double> position)
    {
        var logPrior = 0.0;
        for (var i = 0; i < _blocks.Length; i++)
        {
            logPrior += _blocks[i].Constrain(position[_places[i]], _values);
        }

        return logPrior;
    }
}
