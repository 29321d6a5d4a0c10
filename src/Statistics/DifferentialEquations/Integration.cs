using System.Numerics.Tensors;

namespace Quadrat.Statistics.DifferentialEquations;

/// <summary>One solution in progress: chooses the steps, records the states asked for and locates the events.</summary>
internal sealed class Integration(OdeSolver solver, DormandPrince stepper, IReadOnlyList<double> times)
{
    private readonly List<double[]> _states = [];
    private readonly List<(int Event, double Time)> _happened = [];
    private readonly bool[] _isArmed = [.. solver.Events.Select(_ => true)];
    private double _step = (times[^1] - times[0]) / 100;

    public OdeSolution Run(double[] state)
    {
        var time = times[0];
        var outcome = FireEvents(time, state);
        _states.AddRange(times.TakeWhile(asked => asked <= times[0]).Select(_ => state.ToArray()));
        stepper.StartAt(time, state);
        for (var steps = 0; outcome is null && time < times[^1]; steps++)
        {
            outcome = steps >= solver.MostSteps ? OdeOutcome.TooManySteps : Advance(ref time, state);
        }

        _states.AddRange(times.Skip(_states.Count).Select(_ => Array.ConvertAll(state, _ => double.NaN)));
        return new OdeSolution(outcome ?? OdeOutcome.Completed, _states, time, state, _happened);
    }

    private OdeOutcome? Advance(ref double time, double[] state)
    {
        if (!TakeStep(time))
        {
            return OdeOutcome.Undefined;
        }

        var eventTime = FirstEventTime();
        time = eventTime ?? stepper.EndTime;
        RecordUpTo(time);
        stepper.StateAt(time).CopyTo(state);
        var outcome = FireEvents(time, state);
        if (eventTime is null)
        {
            stepper.Continue();
        }
        else
        {
            stepper.StartAt(time, state);
        }

        return Math.Abs(TensorPrimitives.MaxMagnitude<double>(state)) > solver.BlowUpAt ? OdeOutcome.BlewUp : outcome;
    }

    private bool TakeStep(double time)
    {
        for (double end; (end = Math.Min(time + Math.Min(_step, solver.LongestStep), times[^1])) > time;)
        {
            var error = stepper.Attempt(end, solver.RelativeTolerance, solver.AbsoluteTolerance);
            var factor = double.IsNaN(error) ? 0.2 : Math.Clamp(0.9 * Math.Pow(error, -0.2), 0.2, 5);
            _step = Math.Min(_step, end - time) * factor;
            if (error <= 1)
            {
                return true;
            }
        }

        return false;
    }

    private double? FirstEventTime()
    {
        if (!AnyIsDue(stepper.EndTime, stepper.StateAt(stepper.EndTime)))
        {
            return null;
        }

        // Bisection keeps the later end, where the condition is certainly below zero.
        var (before, after) = (stepper.StartTime, stepper.EndTime);
        for (var halving = 0; halving < 50; halving++)
        {
            var middle = (before + after) / 2;
            (before, after) = AnyIsDue(middle, stepper.StateAt(middle)) ? (before, middle) : (middle, after);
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
        _isArmed[i] && solver.Events[i].Condition(time, state) < 0;

    private OdeOutcome? FireEvents(double time, double[] state)
    {
        for (var i = 0; i < _isArmed.Length; i++)
        {
            if (IsDue(i, time, state))
            {
                _happened.Add((i, time));
                if (solver.Events[i].Change is not { } change)
                {
                    return OdeOutcome.StoppedByEvent;
                }

                change(state);
            }

            _isArmed[i] = solver.Events[i].Condition(time, state) >= 0;
        }

        return null;
    }

    private void RecordUpTo(double time)
    {
        while (_states.Count < times.Count && times[_states.Count] <= time)
        {
            _states.Add(stepper.StateAt(times[_states.Count]).ToArray());
        }
    }
}
