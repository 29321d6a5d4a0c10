using System.Runtime.CompilerServices;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Models;

/// <summary>One chain's view of the posterior: blocks turn free coordinates into values, and the likelihood judges them.</summary>
internal sealed class PosteriorDensity(IParameterBlock[] blocks, ModelLikelihood likelihood, int valueCount) : ILogDensity
{
    private readonly double[] _values = new double[valueCount], _valueGradient = new double[valueCount];
    private readonly int _dimension = blocks.Sum(block => block.Dimension);

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var logDensity = Constrain(position) + likelihood.Evaluate(_values, _valueGradient);
        for (int i = blocks.Length - 1, end = _dimension; i >= 0; end -= blocks[i--].Dimension)
        {
            var own = (end - blocks[i].Dimension)..end;
            blocks[i].PullBack(position[own], _values, _valueGradient, gradient[own]);
        }

        return logDensity;
    }

    public ReadOnlySpan<double> Values(ReadOnlySpan<double> position)
    {
        Constrain(position);
        return _values;
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> position)
    {
        foreach (var block in blocks)
        {
            block.Unconstrain(values, position[..block.Dimension]);
            position = position[block.Dimension..];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private double Constrain(ReadOnlySpan<double> position)
    {
        var logPrior = 0.0;
        foreach (var block in blocks)
        {
            logPrior += block.Constrain(position[..block.Dimension], _values);
            position = position[block.Dimension..];
        }

        return logPrior;
    }
}
