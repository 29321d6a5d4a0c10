using Quadrat.Analyses.Dynamics;
using Quadrat.Statistics.DifferentialEquations;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Solves the deterministic equations from one intervention to the next. Each thread needs its own.</summary>
/// <param name="parameters">Names that the rates still hold.</param>
internal sealed class DeterministicPath(EventSystem system, params IReadOnlyList<string> parameters)
{
    // A threshold that the equations slide along would be crossed without end.
    private const int MostTriggers = 20_000;

    private readonly Equations _equations = system.MeanField(parameters);
    private readonly OdeSolver _solver = system.Solver;
    private readonly InterventionRunner _runner = new(system, (time, _) => $"in the deterministic equations at t = {time:G6}");

    /// <param name="times">Rising from 0. At the time of an intervention, the state is the one after it.</param>
    /// <param name="values">Of the parameters.</param>
    public OdeSolution Solve(double[] times, params IReadOnlyList<double> values)
    {
        _equations.SetParameters(values);
        var states = new List<double[]>();
        var held = new bool[system.Interventions.Count];
        double[] state = [.. system.Initial];
        var time = 0.0;
        var nextDue = 0;
        var triggers = 0;
        if (_runner.Times is [0, ..])
        {
            nextDue++;
            _runner.ApplyDue(time, state, held, random: null);
        }

        while (time < times[^1])
        {
            var due = nextDue < _runner.Times.Length ? _runner.Times[nextDue] : double.PositiveInfinity;
            var end = Math.Min(due, times[^1]);
            double[] asked = [.. times.Skip(states.Count).TakeWhile(when => when < end)];
            var solver = _solver with { Events = Watches((time + end) / 2, state) };
            var stretch = solver.Solve(_equations.Slopes, state, [time, .. asked, end]);
            time = stretch.EndTime;
            state = stretch.EndState;
            states.AddRange(stretch.States.Skip(1).Take(asked.Count(when => when < time || when == 0)));
            var hasFailed = stretch.Outcome is not (OdeOutcome.Completed or OdeOutcome.StoppedByEvent);
            if (hasFailed || triggers > MostTriggers)
            {
                states.AddRange(times.Skip(states.Count).Select(_ => Array.ConvertAll(state, _ => double.NaN)));
                return new OdeSolution(hasFailed ? stretch.Outcome : OdeOutcome.TooManySteps, states, time, state, []);
            }

            if (time == due)
            {
                nextDue++;
                _runner.ApplyDue(time, state, held, random: null);
            }
            else
            {
                triggers++;
                _runner.ApplyTriggered(time, state, held, random: null);
            }
        }

        return new OdeSolution(OdeOutcome.Completed, [.. states, state], time, state, []);
    }

    /// <summary>Stops the solver where any condition turns. Time is held still, since none turns with it in a stretch.</summary>
    private OdeEvent[] Watches(double time, double[] start) =>
        [
            .. from index in Enumerable.Range(0, system.Interventions.Count)
            where system.Interventions[index].IsTriggered
            let atStart = _runner.Holds(index, time, start)
            select new OdeEvent((_, state) => _runner.Holds(index, time, state) == atStart ? 1 : -1),
        ];
}
