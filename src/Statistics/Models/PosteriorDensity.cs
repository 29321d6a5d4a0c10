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
    private readonly CorrelatedEffects? _additiveBlock;
    private readonly LeadingJumps? _jumps;
    private readonly ModelLikelihood _likelihood;
    private readonly double[] _values,
        _valueGradient;
    private readonly int _dimension;

    public PosteriorDensity(IParameterBlock[] blocks, ModelLikelihood likelihood, int valueCount)
    {
        _blocks = blocks;
        _dimension = blocks.Sum(block => block.Dimension);
        _values = new double[valueCount];
        _valueGradient = new double[valueCount];
        _additiveBlock = blocks.OfType<CorrelatedEffects>().FirstOrDefault(block => block.Additive is not null);
        _likelihood = _additiveBlock?.Additive is { } additive ? additive.Design.Rest.Copy(additive.Evaluate) : likelihood.Copy();
        _jumps = _additiveBlock?.Additive?.Design.Leading > 0 ? new LeadingJumps(_additiveBlock, _values) : null;
    }

    public bool Jump(Span<double> position, RandomStream random)
    {
        if (_jumps is null)
        {
            return false;
        }

        Constrain(position);
        var end = _blocks.Take(Array.IndexOf(_blocks, _additiveBlock) + 1).Sum(block => block.Dimension);
        _jumps.Jump(position[(end - _additiveBlock!.EffectCount)..], random);
        return true;
    }

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var logDensity = Constrain(position) + _likelihood.Evaluate(_values, _valueGradient);
        for (int i = _blocks.Length - 1, end = _dimension; i >= 0; end -= _blocks[i--].Dimension)
        {
            var own = (end - _blocks[i].Dimension)..end;
            _blocks[i].PullBack(position[own], _values, _valueGradient, gradient[own]);
        }

        return logDensity;
    }

    public ReadOnlySpan<double> Values(ReadOnlySpan<double> position)
    {
        Constrain(position);
        if (_additiveBlock is not null)
        {
            // What was integrated out is drawn afresh. The position's own digits seed that, so a draw depends on nothing else.
            _likelihood.Evaluate(_values, _valueGradient);
            _additiveBlock.DrawAdditiveEffects(
                new RandomStream(0, MemoryMarshal.Cast<double, long>(position[.._dimension])),
                _values
            );
        }

        return _values;
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> position)
    {
        foreach (var block in _blocks)
        {
            block.Unconstrain(values, position[..block.Dimension]);
            position = position[block.Dimension..];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double Constrain(ReadOnlySpan<double> position)
    {
        var logPrior = 0.0;
        foreach (var block in _blocks)
        {
            logPrior += block.Constrain(position[..block.Dimension], _values);
            position = position[block.Dimension..];
        }

        return logPrior;
    }
}
