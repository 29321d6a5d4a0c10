using System.Runtime.CompilerServices;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>A predictor over a <see cref="RowLayout"/>: its linear part and the curves of its smooths.</summary>
internal sealed class WholePredictor(LinearPredictor predictor, RowLayout rows, ValueLayout values)
{
    private readonly PredictorKernel _linear = new(predictor, rows, values);
    private readonly SmoothKernel[] _smooths = [.. predictor.Smooths.Select(smooth => new SmoothKernel(smooth, rows, values))];

    public int CellCount => _linear.CellCount;

    [MethodImpl(Lanes.Inline)]
    public void Evaluate(ReadOnlySpan<double> values, LaneScratch lanes, Span<double> result)
    {
        _linear.Evaluate(values, lanes, result);
        foreach (var smooth in _smooths)
        {
            smooth.Add(values, result);
        }
    }

    [MethodImpl(Lanes.Inline)]
    public void PullBack(double[] derivatives, LaneScratch lanes, Span<double> gradient)
    {
        _linear.PullBack(derivatives, lanes, gradient);
        foreach (var smooth in _smooths)
        {
            smooth.PullBack(derivatives, gradient);
        }
    }
}
