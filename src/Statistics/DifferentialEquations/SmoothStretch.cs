namespace Quadrat.Statistics.DifferentialEquations;

/// <summary>The stretch between two breaks that a solution has reached, within which its rates are smooth.</summary>
internal sealed class SmoothStretch
{
    // Well above the rounding error in the time of a break, and well below any tolerance.
    private const double RelativeMargin = 1e-13;

    private readonly RatesOfChange _rates;
    private readonly IReadOnlyList<double> _breaks;
    private readonly double _last;
    private int _nextBreak;
    private double _earliest;
    private double _latest;

    public SmoothStretch(RatesOfChange rates, IReadOnlyList<double> breaks, double first, double last)
    {
        _rates = rates;
        _breaks = breaks;
        _last = last;
        StartAt(first);
    }

    public double End { get; private set; }

    public int BreaksPassed { get; private set; }

    public void MoveOn()
    {
        BreaksPassed++;
        StartAt(End);
    }

    /// <summary>The rates, taken just inside the stretch at either end, where the other side's might apply.</summary>
    public void Rates(double time, ReadOnlySpan<double> state, Span<double> rates) =>
        _rates(Math.Max(_earliest, Math.Min(time, _latest)), state, rates);

    private void StartAt(double start)
    {
        while (_nextBreak < _breaks.Count && _breaks[_nextBreak] <= start)
        {
            _nextBreak++;
        }

        End = _nextBreak < _breaks.Count ? Math.Min(_breaks[_nextBreak], _last) : _last;
        var margin = Math.Min(RelativeMargin * Math.Max(Math.Abs(start), Math.Abs(End)), (End - start) / 2);
        _earliest = start + margin;
        _latest = End - margin;
    }
}
