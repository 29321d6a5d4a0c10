namespace Quadrat.Statistics.Sampling;

/// <summary>
/// One chain after warm-up. It keeps every draw of the first few values, on which convergence is judged,
/// and a bounded, evenly spaced sample of whole draws.
/// </summary>
public sealed class Chain
{
    private readonly HamiltonianSampler _sampler;
    private readonly ILogDensity _density;
    private readonly double _stepSize;
    private readonly int _wholeDrawCount;
    private readonly List<double>[] _traces;
    private readonly List<(int Iteration, double[] Values)> _wholeDraws = [];
    private int _stride;

    /// <param name="wholeDrawCount">How many whole draws it gives, however long it grows.</param>
    /// <param name="stride">The iterations from one whole draw to the next, at the chain's first length.</param>
    internal Chain(
        HamiltonianSampler sampler,
        ILogDensity density,
        double stepSize,
        int tracedValues,
        int wholeDrawCount,
        int stride
    )
    {
        _sampler = sampler;
        _density = density;
        _stepSize = stepSize;
        _wholeDrawCount = wholeDrawCount;
        _stride = stride;
        _traces = [.. Enumerable.Range(0, tracedValues).Select(_ => new List<double>())];
    }

    public int Length { get; private set; }

    public int Divergences { get; private set; }

    public int AtMaxDepth { get; private set; }

    public long Gradients => _sampler.Gradients;

    public IReadOnlyList<double[]> WholeDraws =>
        [.. Enumerable.Range(0, _wholeDrawCount).Select(i => _wholeDraws[Spaced(i)].Values)];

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

    /// <summary>The place of the i-th draw to be given among those kept, which are fewer than twice as many.</summary>
    private int Spaced(int i) => (int)((i + 1L) * _wholeDraws.Count / _wholeDrawCount) - 1;

    /// <summary>The stride doubles while enough draws would be left, so those that stay are evenly spaced.</summary>
    private void MakeRoom(int length)
    {
        while (length / (2 * _stride) >= _wholeDrawCount)
        {
            _stride *= 2;
        }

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
