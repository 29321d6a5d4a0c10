namespace Quadrat.Statistics.Sampling;

/// <summary>
/// One chain after warm-up. It keeps every draw of the first few values, on which convergence is judged,
/// and a bounded, evenly spaced sample of whole draws.
/// </summary>
public sealed class Chain
{
    private readonly NoUTurnSampler _sampler;
    private readonly ILogDensity _density;
    private readonly double _stepSize;
    private readonly int _mostWholeDraws;
    private readonly List<double>[] _traces;
    private readonly List<(int Iteration, double[] Values)> _wholeDraws = [];
    private int _stride;

    internal Chain(NoUTurnSampler sampler, ILogDensity density, double stepSize, int tracedValues, int mostWholeDraws)
    {
        _sampler = sampler;
        _density = density;
        _stepSize = stepSize;
        _mostWholeDraws = mostWholeDraws;
        _traces = [.. Enumerable.Range(0, tracedValues).Select(_ => new List<double>())];
    }

    public int Length { get; private set; }

    public int Divergences { get; private set; }

    public int AtMaxDepth { get; private set; }

    public long Gradients => _sampler.Gradients;

    public IReadOnlyList<double[]> WholeDraws => [.. _wholeDraws.Select(draw => draw.Values)];

    public double[] Trace(int value) => [.. _traces[value]];

    internal void ExtendTo(int length, Action onIteration)
    {
        MakeRoom(length);
        while (Length < length)
        {
            var transition = _sampler.Advance(_stepSize);
            Length++;
            Divergences += transition.Diverged ? 1 : 0;
            AtMaxDepth += transition.ReachedMaxDepth ? 1 : 0;
            Record(_density.Values(_sampler.Position));
            onIteration();
        }
    }

    /// <summary>A new stride is a multiple of the old, so the draws that stay are evenly spaced.</summary>
    private void MakeRoom(int length)
    {
        var step = Math.Max(_stride, 1);
        _stride = step * (int)Math.Ceiling((double)(length / step) / _mostWholeDraws);
        _wholeDraws.RemoveAll(draw => draw.Iteration % _stride != 0);
    }

    private void Record(ReadOnlySpan<double> values)
    {
        for (var i = 0; i < _traces.Length; i++)
        {
            _traces[i].Add(values[i]);
        }

        if (Length % _stride == 0)
        {
            _wholeDraws.Add((Length, values.ToArray()));
        }
    }
}
