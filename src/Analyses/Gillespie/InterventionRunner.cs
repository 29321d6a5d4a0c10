using Quadrat.Analyses.Dynamics;
using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>
/// Applies a system's interventions to a state, for a replicate or for the deterministic equations. Those that are due at one
/// moment act in the order of the file, each on what the last one left. Each thread needs its own.
/// </summary>
internal sealed class InterventionRunner
{
    private const int MostRounds = 1000;
    private const double LargestCount = 1e15;

    private readonly EventSystem _system;
    private readonly Func<double, double[], string> _describe;
    private readonly RatesOfChange[] _conditions;
    private readonly RatesOfChange[] _effects;
    private readonly double[] _values;

    /// <param name="describe">Says where a fault arose, given the time and the state.</param>
    public InterventionRunner(EventSystem system, Func<double, double[], string> describe)
    {
        _system = system;
        _describe = describe;
        _conditions = [.. system.Interventions.Select(next => system.Evaluator([next.Condition]))];
        _effects = [.. system.Interventions.Select(next => system.Evaluator([.. next.Effects.Select(effect => effect.Value)]))];
        _values = new double[system.States.Count];
        var triggers = system.Interventions.Where(next => next.IsTriggered).ToList();
        var switches = new SwitchTimes(triggers.Select(next => next.Condition), Definitions.Time, []).Between(0, system.Until);
        if (switches is null)
        {
            throw triggers[0].Effects[0].Source.Mistake("The conditions under when switch too often in time. Use every instead.");
        }

        // A condition may be true from the start.
        Times = [.. system.Interventions.SelectMany(next => next.Times ?? [0]).Union(switches).Order()];
    }

    /// <summary>The times at which an intervention is due, or a condition may turn without any event.</summary>
    public double[] Times { get; }

    public bool Holds(int intervention, double time, ReadOnlySpan<double> state)
    {
        var truth = 0.0;
        _conditions[intervention](time, state, new Span<double>(ref truth));
        return truth != 0;
    }

    /// <summary>Applies what is due at one of <see cref="Times"/>, and then what that triggers.</summary>
    /// <param name="held">Whether each intervention's condition held when last tested. It is kept up to date.</param>
    /// <param name="random">Null for the deterministic equations, which take the expected value of each effect.</param>
    public void ApplyDue(double time, double[] state, bool[] held, Random? random)
    {
        for (var i = 0; i < held.Length; i++)
        {
            // A condition that is true only for an instant, such as t %% 7 == 0, has been false since.
            held[i] = held[i] && Holds(i, Math.BitDecrement(time), state);
        }

        for (var i = 0; i < held.Length; i++)
        {
            if (_system.Interventions[i].Times is { } times && Array.BinarySearch(times, time) >= 0 && Holds(i, time, state))
            {
                Apply(i, time, state, random);
            }
        }

        ApplyTriggered(time, state, held, random);
    }

    /// <summary>Applies each intervention whose condition has turned true, until no more do.</summary>
    public void ApplyTriggered(double time, double[] state, bool[] held, Random? random)
    {
        for (var round = 0; FirstTurnedTrue(time, state, held) is { } triggered; round++)
        {
            if (round == MostRounds)
            {
                var intervention = _system.Interventions[triggered];
                throw intervention
                    .Effects[0]
                    .Source.Mistake(
                        $"\"{intervention.Name}\" and other events trigger one another without end {_describe(time, state)}. "
                            + "Move their thresholds apart."
                    );
            }

            held[triggered] = true;
            Apply(triggered, time, state, random);
        }
    }

    private int? FirstTurnedTrue(double time, double[] state, bool[] held)
    {
        int? first = null;
        for (var i = 0; i < held.Length; i++)
        {
            var holds = _system.Interventions[i].IsTriggered && Holds(i, time, state);
            if (holds && !held[i])
            {
                first ??= i;
            }

            held[i] &= holds;
        }

        return first;
    }

    private void Apply(int index, double time, double[] state, Random? random)
    {
        var intervention = _system.Interventions[index];
        _effects[index](time, state, _values);
        for (var i = 0; i < intervention.Effects.Count; i++)
        {
            var effect = intervention.Effects[i];
            var count = state[effect.State];
            var expected = effect.Alteration switch
            {
                Alteration.Set => _values[i],
                Alteration.Change => count + _values[i],
                _ => count * _values[i],
            };
            if (random is null)
            {
                state[effect.State] = Math.Max(0, expected);
                continue;
            }

            var isKept = effect.Alteration == Alteration.Keep;
            var isPossible = isKept ? _values[i] is >= 0 and <= 1 : expected is > -1e-9 and <= LargestCount;
            if (!isPossible)
            {
                var name = _system.States[effect.State];
                var problem = isKept ? $"keeps a share of {_values[i]:G4}" : $"takes {name} to {expected:G4}";
                var advice = isKept ? "Give a share from 0 to 1." : "Keep the count from 0 to 1e15, with min or max.";
                throw effect.Source.Mistake($"The event \"{intervention.Name}\" {problem} {_describe(time, state)}. {advice}");
            }

            state[effect.State] = isKept
                ? RandomCounts.Successes(count, _values[i], random)
                : Math.Abs(RandomCounts.Whole(expected, random));
        }
    }
}
