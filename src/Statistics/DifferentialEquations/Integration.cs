using System.Numerics.Tensors;

namespace Quadrat.Statistics.DifferentialEquations;

/// <summary>One solution in progress: chooses the steps, records the states asked for and locates the events.</summary>
internal sealed class Integration
{
    private const int StepsForEachBreak = 10;

    private readonly OdeSolver _solver;
    private readonly IReadOnlyList<double> _times;
    private readonly SmoothStretch _stretch;
    private readonly DormandPrince _stepper;
    private readonly List<double[]> _states = [];
    private readonly List<(int Event, double Time)> _happened = [];

    /// <summary>An event that has happened can happen again only once its condition has come back above zero.</summary>
    private readonly bool[] _isArmed;
    private double _step;

    public Integration(OdeSolver solver, RatesOfChange rates, int size, IReadOnlyList<double> times)
    {
        _solver = solver;
        _times = times;
        _stretch = new SmoothStretch(rates, solver.Breaks, times[0], times[^1]);
        _stepper = new DormandPrince(solver.Breaks.Count == 0 ? rates : _stretch.Rates, size);
        _isArmed = [.. solver.Events.Select(_ => true)];

        // A step must move the time, even over a span of a few rounding errors.
        _step = Math.Max((times[^1] - times[0]) / 100, 1e-14 * Math.Abs(times[^1]) + double.Epsilon);
    }

    public OdeSolution Run(double[] state)
    {
        var time = _times[0];
        var outcome = FireEvents(time, state);
        _states.AddRange(_times.TakeWhile(asked => asked <= _times[0]).Select(_ => state.ToArray()));
        _stepper.StartAt(time, state);
        for (var steps = 0; outcome is null && time < _times[^1]; steps++)
        {
            var mostSteps = _solver.MostSteps + StepsForEachBreak * _stretch.BreaksPassed;
            outcome = steps >= mostSteps ? OdeOutcome.TooManySteps : Advance(ref time, state);
        }

        _states.AddRange(_times.Skip(_states.Count).Select(_ => Array.ConvertAll(state, _ => double.NaN)));
        return new OdeSolution(outcome ?? OdeOutcome.Completed, _states, time, state, _happened);
    }

    /// <summary>Moves on by one step, or to the first event within it. Null while the solution goes on.</summary>
    private OdeOutcome? Advance(ref double time, double[] state)
    {
        if (!TakeStep(time))
        {
            return OdeOutcome.Undefined;
        }

        var eventTime = FirstEventTime();
        time = eventTime ?? _stepper.EndTime;
        RecordUpTo(time);
        _stepper.StateAt(time).CopyTo(state);
        var outcome = FireEvents(time, state);
        if (time == _stretch.End && time < _times[^1])
        {
            _stretch.MoveOn();
            _stepper.StartAt(time, state);
        }
        else if (eventTime is null)
        {
            _stepper.Continue();
        }
        else
        {
            _stepper.StartAt(time, state);
        }

        return Math.Abs(TensorPrimitives.MaxMagnitude<double>(state)) > _solver.BlowUpAt ? OdeOutcome.BlewUp : outcome;
    }

    /// <summary>Shortens the step until its error is within the tolerance. False if no step is short enough.</summary>
    private bool TakeStep(double time)
    {
        for (var end = EndOfStep(time); end > time; end = EndOfStep(time))
        {
            var error = _stepper.Attempt(end, _solver.RelativeTolerance, _solver.AbsoluteTolerance);

            // The error grows as the fifth power of the step. The next step aims a little below the tolerance.
            var factor = double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 5);

            // A step that a break cut short says nothing against the longer one.
            var isAccepted = error <= 1;
            var wasCutShort = isAccepted && end == _stretch.End;
            if (!wasCutShort)
            {
                _step = Math.Min(_step, end - time) * factor;
            }

            if (isAccepted)
            {
                return true;
            }
        }

        return false;
    }

    private double EndOfStep(double time) => Math.Min(time + Math.Min(_step, _solver.LongestStep), _stretch.End);

    private double? FirstEventTime()
    {
        if (!AnyIsDue(_stepper.EndTime, _stepper.StateAt(_stepper.EndTime)))
        {
            return null;
        }

        // Bisection keeps the later end, where the condition is certainly below zero.
        var before = _stepper.StartTime;
        var after = _stepper.EndTime;
        for (var halving = 0; halving < 50; halving++)
        {
            var middle = (before + after) / 2;
            if (AnyIsDue(middle, _stepper.StateAt(middle)))
            {
                after = middle;
            }
            else
            {
                before = middle;
            }
        }

        return after;
    }

    private bool AnyIsDue(double time, ReadOnlySpan<double> state)
    {
        for (var i = 0; i < _isArmed.Length; i++)
        {
            if (IsDue(i, time, state))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsDue(int i, double time, ReadOnlySpan<double> state) =>
        _isArmed[i] && _solver.Events[i].Condition(time, state) < 0;

    private OdeOutcome? FireEvents(double time, double[] state)
    {
        for (var i = 0; i < _isArmed.Length; i++)
        {
            if (IsDue(i, time, state))
            {
                _happened.Add((i, time));
                if (_solver.Events[i].Change is not { } change)
                {
                    return OdeOutcome.StoppedByEvent;
                }

                change(state);
            }

            _isArmed[i] = _solver.Events[i].Condition(time, state) >= 0;
        }

        return null;
    }

    private void RecordUpTo(double time)
    {
        while (_states.Count < _times.Count && _times[_states.Count] <= time)
        {
            _states.Add(_stepper.StateAt(_times[_states.Count]).ToArray());
        }
    }
}
