using Quadrat.Core.Configuration;

namespace Quadrat.Transform.Histories;

/// <summary>Compares each measurement with the individual's one before.</summary>
internal sealed class MeasurementChecks(Settings settings)
{
    private readonly double _tolerance = settings.Number("tolerance", 0, min: 0);
    private readonly double _jumpRatio = settings.Number("jump_ratio", 5, min: 1);
    private readonly double _jumpSize = settings.Number("jump_size", 0, min: 0);

    /// <summary>A visit ends one transition and starts the next, so both rows must give it the same measurements.</summary>
    public IEnumerable<HistoryFault> Disagreements(History history) =>
        from step in Steps(history)
        where
            step.From.Time == step.To.Time
            && step.From.IsNext
            && !step.To.IsNext
            && Math.Abs(step.After - step.Before) > _tolerance
        select new HistoryFault(
            step.To.Row,
            step.Column,
            $"{history.Name} measures {step.After} in {history.Census.When(step.To.Time)}, but "
                + $"{history.Census.Place(step.From.Row, step.To.Row)} has {step.Before} for the same visit. "
                + "Check both against the field sheet."
        );

    public IEnumerable<HistoryFault> Jumps(History history) =>
        from step in Steps(history)
        let smaller = Math.Min(step.Before, step.After)
        let larger = Math.Max(step.Before, step.After)
        where step.From.Time < step.To.Time && smaller > 0 && larger > _jumpRatio * smaller && larger - smaller >= _jumpSize
        select new HistoryFault(
            step.To.Row,
            step.Column,
            $"{history.Name} goes from {step.Before} in {history.Census.When(step.From.Time)} "
                + $"to {step.After} in {history.Census.When(step.To.Time)}, a factor of {larger / smaller:0.#}. "
                + "Check both for a slipped decimal point or the wrong unit."
        );

    private static IEnumerable<Step> Steps(History history) =>
        from measure in Enumerable.Range(0, history.Census.Layout.Measures.Count)
        let measured = history.Visits.Where(visit => !double.IsNaN(visit.Measures[measure].Value)).ToList()
        from step in measured.Zip(measured.Skip(1), (earlier, later) => new Step(earlier, later, measure))
        select step;

    /// <summary>Two successive records of one measurement of an individual.</summary>
    private sealed record Step(Visit From, Visit To, int Measure)
    {
        public double Before => From.Measures[Measure].Value;

        public double After => To.Measures[Measure].Value;

        public string Column => To.Measures[Measure].Column;
    }
}
