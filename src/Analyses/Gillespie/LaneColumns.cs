using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>The columns of a compiled step that <see cref="Lane"/> names, looked up once.</summary>
internal sealed class LaneColumns(LaneProgram program, IReadOnlyList<string> states)
{
    private readonly ArraySegment<double>[] _counts = [.. states.Select(state => program[state])];
    private readonly ArraySegment<double>[] _countsBefore = [.. states.Select(state => program[Lane.Before(state)])];
    private readonly ArraySegment<double> _time = program[Lane.Time.Name];
    private readonly ArraySegment<double> _rateTime = program[Lane.RateTime.Name];
    private readonly ArraySegment<double> _due = program[Lane.Due.Name];
    private readonly ArraySegment<double> _window = program[Lane.Window.Name];
    private readonly ArraySegment<double> _barrier = program[Lane.Barrier.Name];
    private readonly ArraySegment<double> _signal = program[Lane.Signal.Name];
    private readonly ArraySegment<double> _idleSteps = program[Lane.IdleSteps.Name];
    private readonly double[] _state = new double[states.Count];

    public Span<double> Time => _time;

    public Span<double> RateTime => _rateTime;

    public Span<double> Due => _due;

    public Span<double> Window => _window;

    public Span<double> Barrier => _barrier;

    public Span<double> Signal => _signal;

    public Span<double> IdleSteps => _idleSteps;

    /// <summary>A copy of the lane's counts, valid until the next is taken.</summary>
    public double[] Counts(int lane) => Gather(_counts, lane);

    /// <summary>The same as they were before the last step.</summary>
    public double[] CountsBefore(int lane) => Gather(_countsBefore, lane);

    public void SetCounts(int lane, double[] state)
    {
        for (var i = 0; i < state.Length; i++)
        {
            _counts[i][lane] = state[i];
        }
    }

    /// <summary>Takes back the last step's event, and leaves the lane at an earlier time.</summary>
    public void UndoStep(int lane, double time)
    {
        SetCounts(lane, CountsBefore(lane));
        Time[lane] = time;
    }

    private double[] Gather(ArraySegment<double>[] columns, int lane)
    {
        for (var i = 0; i < _state.Length; i++)
        {
            _state[i] = columns[i][lane];
        }

        return _state;
    }
}
