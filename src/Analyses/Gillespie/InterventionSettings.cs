using Quadrat.Analyses.Dynamics;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>An event that has <c>at</c>, <c>every</c> or <c>when</c> in place of a rate, as the pipeline file gives it.</summary>
internal sealed class InterventionSettings
{
    private const int MostTimes = 100_000;

    private readonly string _name;
    private readonly List<WrittenExpression> _at;
    private readonly WrittenExpression? _every;
    private readonly WrittenExpression? _from;
    private readonly WrittenExpression? _when;
    private readonly List<Effect> _effects = [];

    /// <param name="names">Every name that an expression may use.</param>
    public InterventionSettings(string name, Settings settings, IReadOnlyList<string> states, IReadOnlyList<string> names)
    {
        _name = name;
        _at = ReadTimes(settings, names);
        _every = Optional("every");
        _from = Optional("from");
        _when = Optional("when");
        foreach (var alteration in Enum.GetValues<Alteration>())
        {
            ReadEffects(settings.Section(alteration.Word()), alteration, states, names);
        }

        RejectIf(settings.Has("rate"), "rate", "An event has a rate, or else at, every or when. Remove one.");
        RejectIf(_every is not null && settings.Has("at"), "at", "Give at or every, not both. To say when to begin, set from.");
        RejectIf(_every is null && _from is not null, "from", "This starts a repeated event. Add every, or write at.");
        RejectIf(settings.Has("at") && _at.Count == 0, "at", "Give at least one time.");
        RejectIf(_effects.Count == 0, "change", "Say what the event does with set, change or keep, such as keep = { N = 0.5 }.");

        WrittenExpression? Optional(string key) => settings.Has(key) ? WrittenExpression.Read(settings, key, names) : null;

        void RejectIf(bool isWrong, string key, string message)
        {
            if (isWrong)
            {
                settings.Reject(key, message);
            }
        }
    }

    public IEnumerable<WrittenExpression?> Expressions =>
        [.. _at, _every, _from, _when, .. _effects.Select(effect => effect.Source)];

    public static bool Describes(Settings settings) => settings.Has("at") || settings.Has("every") || settings.Has("when");

    /// <summary>The intervention in one scenario.</summary>
    public Intervention Build(Definitions definitions, double until, IEnumerable<string> series)
    {
        var intervention = new Intervention(
            _name,
            Times(definitions, until),
            _when is null ? 1 : definitions.Expand(_when),
            _effects.ConvertAll(effect => effect with { Value = definitions.Expand(effect.Source) })
        );
        var condition = intervention.Condition;
        if (intervention.IsTriggered && (condition.Names().Intersect(series).Any() || DriftsWithTime(condition)))
        {
            throw _when!.Mistake(
                "This may compare counts with numbers and t with numbers, as in \"t > 20 & N < 10\", but cannot follow a series "
                    + "or a threshold that moves. Add every, to test it at set times."
            );
        }

        return intervention;
    }

    /// <summary>Whether the value can change between events at times that are not known beforehand.</summary>
    private static bool DriftsWithTime(Expression part) =>
        part switch
        {
            Variable variable => variable.Name == Definitions.Time,
            Operation { IsCondition: true } or Operation { Operator: Operator.Floor } when part.Names() is [Definitions.Time] =>
                false,
            Operation node => node.Arguments.Any(DriftsWithTime),
            _ => false,
        };

    private static List<WrittenExpression> ReadTimes(Settings settings, IReadOnlyList<string> names) =>
        settings.Find("at") switch
        {
            null => [],
            { Value: string } => [WrittenExpression.Read(settings, "at", names)],
            _ => [.. settings.Numbers("at").Select(time => new WrittenExpression(time, settings, "at"))],
        };

    private static double Time(Definitions definitions, WrittenExpression written)
    {
        var time = definitions.Number(written);
        return time >= 0 ? time : throw written.Mistake($"This comes to {time}, but the simulation starts at time 0.");
    }

    private void ReadEffects(Settings section, Alteration alteration, IReadOnlyList<string> states, IReadOnlyList<string> names)
    {
        foreach (var (index, state) in states.Index().Where(state => section.Has(state.Item)))
        {
            if (_effects.Exists(effect => effect.State == index))
            {
                section.Reject(state, $"The event already alters {state}. Give it under only one of set, change and keep.");
            }

            var value = WrittenExpression.Read(section, state, names);
            _effects.Add(new Effect(index, alteration, value.Expression, value));
        }
    }

    private double[]? Times(Definitions definitions, double until)
    {
        if (_every is null)
        {
            var listed = _at.Select(written => Time(definitions, written)).Where(time => time <= until);
            return _at.Count == 0 ? null : [.. listed.Distinct().Order()];
        }

        var interval = definitions.Number(_every);
        var first = _from is null ? interval : Time(definitions, _from);
        if (interval <= 0 || (until - first) / interval > MostTimes)
        {
            throw _every.Mistake($"This comes to {interval}. Give an interval above 0, for at most {MostTimes:N0} repeats.");
        }

        var times = Enumerable.Range(0, MostTimes + 1).Select(i => SimulationPlan.Rounded(first + i * interval));
        return [.. times.TakeWhile(time => time <= until)];
    }
}
