using Quadrat.Statistics.Expressions;
using static Quadrat.Statistics.Expressions.Expression;

namespace Quadrat.Analyses.Gillespie;

/// <summary>One step of a replicate, as assignments without branches so that it compiles to vector instructions.</summary>
internal sealed class StepRule
{
    public const int DueSignal = 1;
    public const int StopSignal = 2;
    public const int TriggerSignal = 3;
    public const int NegativeCountSignal = 4;
    public const int BadRateSignal = 5;

    private readonly EventSystem _system;
    private readonly RateShortcuts _shortcuts;

    public StepRule(EventSystem system, bool isNaive)
    {
        _system = system;
        _shortcuts = new RateShortcuts(system);
        var written = system.Events.Select(randomEvent => RateShortcuts.WithoutLogisticDivision(randomEvent.Rate));
        Expression[] rates = [.. written.Select(rate => rate.Substitute(SeriesAsCubic))];
        Thins = system.VariesInTime && !isNaive;
        if (Thins)
        {
            Thin(rates);
        }
        else
        {
            // Gillespie's (1977) direct method: exact for constant rates, and naive for others, which it freezes between events.
            var total = RunningTotals(rates)[^1];

            // A total of −0, as from 0 × a negative number, must give an endless wait too.
            var wait = Lane.WaitDraw / (rates.Any(_shortcuts.CannotBeNegative) ? total : Apply(Operator.Abs, total));
            Fire(rates, Lane.Time, Lane.Time + wait, Lane.EventDraw * total, 1);
        }
    }

    public Dictionary<string, Expression> Assignments { get; } = [];

    /// <summary>Whether a step may bring no event. Otherwise each brings one, unless it runs too late and is undone.</summary>
    public bool Thins { get; }

    /// <summary>The running totals of the rates, whose last digit does not matter.</summary>
    public List<Expression> Totals { get; private set; } = [];

    /// <summary>
    /// Thinning (Lewis and Shedler 1979): candidates arrive at a rate that bounds the total over a window, and each becomes an
    /// event, or nothing, by the rates at its own time. Unlike inverting a numerical integral, it has no error of quadrature.
    /// </summary>
    private void Thin(Expression[] rates)
    {
        var end = Min(Lane.Time + Lane.Window, Lane.Barrier);
        var uppers = rates.Select(rate => Max(Enclosure.Of(rate, Lane.Time.Name, new Enclosure(Lane.Time, end)).Upper, 0));
        var bound = RunningTotals(uppers)[^1];
        var isBounded = Below(bound, double.PositiveInfinity);

        // At a pole there is no bound: the window shrinks until it is too short to matter, and is then passed over.
        var shortest = Max(1e-15 * Lane.Time, 1e-40 * _system.Until);
        var unbounded = IfElse(AtMost(Lane.Window, shortest), end, Lane.Time);
        var candidate = Lane.Time + Lane.WaitDraw / bound;
        var next = IfElse(isBounded, Min(candidate, end), unbounded);

        // A condition is 0 or 1, so Min stands for "and", and Max for "or".
        var target = IfElse(Min(isBounded, Below(candidate, end)), Lane.EventDraw * bound, double.PositiveInfinity);

        // About three candidates a window keeps the bound tight and few windows empty.
        var ideal = IfElse(isBounded, 3 / bound, 0);
        var longest = Min(2 * Lane.Window, _system.Until / 20);
        var window = Min(Max(ideal, Lane.Window / 4), longest);
        Assignments[Lane.Window.Name] = Max(window, shortest);
        Expression[] atNext = [.. rates.Select(rate => rate.Substitute(name => name == Lane.Time.Name ? next : null))];
        Fire(atNext, next, next, target, Max(isBounded, Below(Lane.Time, next)));
    }

    /// <summary>Applies the event in whose share of the rates the target falls, if any, and raises the lane's signal.</summary>
    private void Fire(Expression[] rates, Expression rateTime, Expression next, Expression target, Expression checksRates)
    {
        var totals = RunningTotals(rates);
        Totals = [.. totals.Except(rates)];
        if (Thins)
        {
            Assignments[Lane.IdleSteps.Name] = Lane.IdleSteps + IfElse(Below(target, totals[^1]), 0, 1);
        }

        foreach (var (i, state) in _system.States.Index())
        {
            Assignments[Lane.Before(state)] = new Variable(state);
            Assignments[state] = new Variable(state) + ChangeIn(i, target, totals);
        }

        var signal = SignalOfStep(next);
        Assignments[Lane.Signal.Name] = IfElse(checksRates, UnlessRatesAreBad(signal, rates, totals[^1]), signal);
        Assignments[Lane.RateTime.Name] = rateTime;
        Assignments[Lane.Time.Name] = next;
    }

    /// <summary>The change in one state by the event in whose share of the running totals the target falls.</summary>
    private Expression ChangeIn(int state, Expression target, List<Expression> totals)
    {
        // Only thinning can put the target beyond the last total. Neighbours with the same change need no test between them.
        var following = Thins ? 0 : _system.Events[^1].Change[state];
        Expression change = following;
        for (var i = totals.Count - 1; i >= 0; i--)
        {
            var own = _system.Events[i].Change[state];
            if (own != following)
            {
                change = IfElse(Below(target, totals[i]), own, change);
            }

            following = own;
        }

        return change;
    }

    /// <summary>From the new counts. Each test overrides those before it, and a comparison with NaN is false.</summary>
    private Expression SignalOfStep(Expression next)
    {
        var signal = IfElse(Below(next, Lane.Due), 0, DueSignal);
        signal = IfElse(_system.StopWhen.Substitute(Assignments.GetValueOrDefault), StopSignal, signal);
        foreach (var (i, intervention) in _system.Interventions.Index().Where(entry => entry.Item.IsTriggered))
        {
            var holds = Apply(Operator.NotEqual, intervention.Condition.Substitute(Assignments.GetValueOrDefault), 0);
            signal = IfElse(Apply(Operator.Equal, holds, Lane.Held(i)), signal, TriggerSignal);
        }

        foreach (var state in _system.States.Where(_shortcuts.MayFallBelowZero))
        {
            signal = IfElse(Below(Assignments[state], 0), NegativeCountSignal, signal);
        }

        return signal;
    }

    private Expression UnlessRatesAreBad(Expression signal, Expression[] rates, Expression total)
    {
        var isFinite = rates.All(_shortcuts.IsAlwaysFinite) ? 1 : Below(total, double.PositiveInfinity);
        signal = IfElse(isFinite, signal, BadRateSignal);
        foreach (var rate in rates.Where(rate => !_shortcuts.CannotBeNegative(rate)))
        {
            signal = IfElse(Below(rate, 0), BadRateSignal, signal);
        }

        return signal;
    }

    private Expression? SeriesAsCubic(string name)
    {
        var segment = Lane.Segment(name);
        var since = Lane.Time - segment[0];
        return _system.Series.ContainsKey(name)
            ? segment[1] + since * (segment[2] + since * (segment[3] + since * segment[4]))
            : null;
    }

    private static List<Expression> RunningTotals(IEnumerable<Expression> rates)
    {
        var totals = new List<Expression>();
        var total = (Expression)0;
        foreach (var rate in rates)
        {
            total += rate;
            totals.Add(total);
        }

        return totals;
    }
}
