namespace Quadrat.Analyses.Gillespie;

/// <summary>Explains why a simulation cannot go on, at the line of the pipeline file that would mend it.</summary>
internal sealed class SimulationFaults(SimulationJob job)
{
    private const int MostStatesShown = 12;

    private readonly EventSystem _system = job.System;

    public Exception StoppedAtStart() =>
        job.Settings.Mistake("stop_when", $"This is already true {Where(0, _system.Initial)}. Change it.");

    public void RequireWithinLimit(double events, long steps, double time, double[] state)
    {
        if (events > job.EventLimit)
        {
            throw job.Settings.Mistake(
                "event_limit",
                $"A replicate passed the limit of {job.EventLimit:N0} events "
                    + $"{Where(time, state)}. If the population is exploding, limit its growth or add stop_when; "
                    + "if not, raise event_limit."
            );
        }

        // Thinning takes a few steps for each event. Far more mean that its window has shrunk to nothing.
        if (steps - 20 * events > Math.Max(job.EventLimit, 1e6))
        {
            throw job.Settings.Mistake(
                "event_limit",
                $"A replicate took {steps:N0} steps for {events:N0} events, and is stuck "
                    + $"{Where(time, state)}. Look for a rate that is unbounded near that time, or raise event_limit."
            );
        }
    }

    public Exception BadRate(double time, double[] state)
    {
        var rates = new double[_system.Events.Count];
        _system.Evaluator([.. _system.Events.Select(randomEvent => randomEvent.Rate)])(time, state, rates);

        // NaN sorts first, so this is a rate that is not finite, or else the most negative.
        var (randomEvent, rate) = _system
            .Events.Zip(rates)
            .MinBy(pair => double.IsFinite(pair.Second) ? pair.Second : double.NaN);
        var fault = double.IsNaN(rate) ? "undefined" : "infinite";
        return randomEvent.Source.Mistake(
            double.IsFinite(rate)
                ? $"The rate of \"{randomEvent.Name}\" is negative ({rate:G4}) {Where(time, state)}. "
                    + "Make gains and losses separate events, or write max(0, …)."
                : $"The rate of \"{randomEvent.Name}\" is {fault} {Where(time, state)}. "
                    + "Look for a division by zero, or a root or logarithm of a negative number."
        );
    }

    public Exception NegativeCount(double time, double[] before, double[] after)
    {
        var (index, state) = _system.States.Index().First(named => after[named.Index] < 0);
        var change = after.Zip(before, (now, earlier) => now - earlier);
        var alike = _system.Events.Where(randomEvent => randomEvent.Change.SequenceEqual(change)).ToList();
        var rates = new double[alike.Count];
        _system.Evaluator([.. alike.Select(randomEvent => randomEvent.Rate)])(time, before, rates);
        var culprit = alike.Zip(rates).MaxBy(pair => pair.Second).First;
        return culprit.Source.Mistake(
            $"The event \"{culprit.Name}\" took {state} below zero {Where(time, before)}. "
                + $"Its rate must be 0 when there are too few: multiply it by ({state} >= {-culprit.Change[index]})."
        );
    }

    public string Where(double time, double[] state)
    {
        var counts = _system.States.Zip(state, (name, count) => $"{name} = {count}").Take(MostStatesShown);
        return $"at t = {time:G6} with {string.Join(", ", counts)}{(state.Length > MostStatesShown ? ", …" : "")}"
            + (job.Scenario.Levels.By.Count == 0 ? "" : $" (scenario {job.Scenario.Label})");
    }
}
