using Quadrat.Statistics.Expressions;
using static Quadrat.Statistics.Expressions.Expression;

namespace Quadrat.Analyses.Gillespie;

/// <summary>One step of a replicate, as assignments without branches so that it compiles to vector instructions.</summary>
internal sealed class StepRule
{
    public const int DueSignal = 1,
        StopSignal = 2,
        TriggerSignal = 3,
        NegativeCountSignal = 4,
        BadRateSignal = 5;

    private readonly EventSystem _system;

    public StepRule(EventSystem system, bool isNaive)
    {
        _system = system;
        Expression[] rates = [.. system.Events.Select(transition => transition.Rate.Substitute(SeriesAsCubic))];
        if (system.VariesInTime && !isNaive)
        {
            Thin(rates);
        }
        else
        {
            // Gillespie's (1977) direct method: exact for constant rates, and naive for others, which it freezes between events.
            var total = RunningTotals(rates)[^1];
            Fire(rates, Lane.Time, Lane.Time + Lane.WaitDraw / total, Lane.EventDraw * total, 1);
        }
    }

    public Dictionary<string, Expression> Assignments { get; } = [];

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
        var target = IfElse(Min(isBounded, Below(candidate, end)), Lane.EventDraw * bound, double.PositiveInfinity);

        // About three candidates a window keeps the bound tight and few windows empty.
        var window = Min(Max(IfElse(isBounded, 3 / bound, 0), Lane.Window / 4), Min(2 * Lane.Window, _system.Until / 20));
        Assignments[Lane.Window.Name] = Max(window, shortest);
        Expression[] atNext = [.. rates.Select(rate => rate.Substitute(name => name == Lane.Time.Name ? next : null))];
        Fire(atNext, next, next, target, Max(isBounded, Below(Lane.Time, next)));
    }

    /// <summary>Applies the event in whose share of the rates the target falls, if any, and raises the lane's signal.</summary>
    private void Fire(Expression[] rates, Expression rateTime, Expression next, Expression target, Expression checksRates)
    {
        var totals = RunningTotals(rates);
        Count(Lane.EventCount.Name, _ => 1);
        foreach (var (i, state) in _system.States.Index())
        {
            Count(state, index => _system.Events[index].Change[i]);
        }

        // Each test overrides those before it, and a comparison with NaN is false.
        var signal = IfElse(Below(next, Lane.Due), 0, DueSignal);
        signal = IfElse(_system.StopWhen.Substitute(Assignments.GetValueOrDefault), StopSignal, signal);
        foreach (var (i, intervention) in _system.Interventions.Index().Where(next => next.Item.IsTriggered))
        {
            var holds = Apply(Operator.NotEqual, intervention.Condition.Substitute(Assignments.GetValueOrDefault), 0);
            signal = IfElse(Apply(Operator.Equal, holds, Lane.Held(i)), signal, TriggerSignal);
        }

        signal = _system
            .States.Where(MayFallBelowZero)
            .Aggregate(signal, (rest, state) => IfElse(Below(Assignments[state], 0), NegativeCountSignal, rest));
        var checkedSignal = IfElse(Below(totals[^1], double.PositiveInfinity), signal, BadRateSignal);
        checkedSignal = rates
            .Where(rate => !CannotBeNegative(rate))
            .Aggregate(checkedSignal, (rest, rate) => IfElse(Below(rate, 0), BadRateSignal, rest));
        Assignments[Lane.Signal.Name] = IfElse(checksRates, checkedSignal, signal);
        Assignments[Lane.RateTime.Name] = rateTime;
        Assignments[Lane.Time.Name] = next;

        void Count(string name, Func<int, double> changeBy)
        {
            var (change, following) = ((Expression)0, 0.0);
            for (var i = rates.Length - 1; i >= 0; following = changeBy(i--))
            {
                change = changeBy(i) == following ? change : IfElse(Below(target, totals[i]), changeBy(i), change);
            }

            Assignments[Lane.Before(name)] = new Variable(name);
            Assignments[name] = new Variable(name) + change;
        }
    }

    /// <summary>Spares the test of a rate that is built from counts and positive numbers alone, as most are.</summary>
    private bool CannotBeNegative(Expression rate) =>
        rate switch
        {
            Constant constant => constant.Value >= 0,
            Variable variable => _system.States.Contains(variable.Name),
            Operation { Operator: Operator.Add or Operator.Multiply or Operator.Divide } node => node.Arguments.All(
                CannotBeNegative
            ),
            _ => false,
        };

    /// <summary>Spares the test of a count that falls only by one, and only at rates that are multiples of it.</summary>
    private bool MayFallBelowZero(string state, int index) =>
        _system.Events.Any(transition =>
            transition.Change[index] < -1 || (transition.Change[index] < 0 && !VanishesWith(state, transition.Rate))
        );

    private static bool VanishesWith(string state, Expression rate) =>
        rate.Substitute(new Dictionary<string, double> { [state] = 0 }) is Constant(0);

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
        var total = (Expression)0;
        return [.. rates.Select(rate => total += rate)];
    }
}
