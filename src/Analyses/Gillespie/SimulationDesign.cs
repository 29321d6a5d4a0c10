using Quadrat.Analyses.Dynamics;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Gillespie;

/// <summary>An event system and its scenarios, as a <c>gillespie</c> stage's settings give them.</summary>
internal sealed class SimulationDesign
{
    private const int MostStates = 100;
    private const int MostEvents = 500;
    private const double LargestCount = 1e15;

    private readonly Settings _settings;
    private readonly OrderedDictionary<string, WrittenExpression> _initial;
    private readonly OrderedDictionary<string, WrittenExpression> _parameters;
    private readonly List<RandomEvent> _events = [];
    private readonly List<InterventionSettings> _interventions = [];
    private readonly WrittenExpression? _stopWhen;

    public SimulationDesign(Settings settings)
    {
        var states = settings.Section("states");
        var parameters = settings.Section("parameters");
        var series = settings.Section("series");
        var factors = settings.Section("scenarios");
        _settings = settings;
        States = states.Keys;
        ParameterNames = [.. parameters.Keys.Union(SimulationScenario.NamesSetIn(factors))];
        Names = [.. States, .. ParameterNames, .. series.Keys, Definitions.Time];
        Definitions.RejectTaken(states, [.. ParameterNames, .. series.Keys]);
        Definitions.RejectTaken(series, ParameterNames);
        Definitions.RejectTaken(parameters, []);
        _initial = WrittenExpression.ReadAll(states, Names);
        _parameters = WrittenExpression.ReadAll(parameters, Names);
        ReadEvents(settings.Section("events"));
        _stopWhen = settings.Has("stop_when") ? WrittenExpression.Read(settings, "stop_when", Names) : null;
        Until = settings.Number("until", min: 1e-9, max: 1e15);
        Series = [.. series.Keys.Select(name => new SeriesInput(name, series.Section(name)))];
        Methods = ReadMethods();
        var crossed = SimulationScenario.Cross(factors, Names, parameters.Keys);
        Scenarios = [.. crossed.SelectMany(scenario => scenario.ByMethod(Methods))];
        RequireCount("states", States.Count, MostStates, "states = { N = 100 }");
        RequireCount("events", _events.Count, MostEvents, "events.death = { rate = \"0.1 * N\", change = { N = -1 } }");
        if (SimulationScenario.NamesSetIn(factors).Contains(Definitions.Time))
        {
            settings.Reject("scenarios", $"\"{Definitions.Time}\" already names time. Choose another name.");
        }
    }

    public IReadOnlyList<string> States { get; }

    public IReadOnlyList<string> ParameterNames { get; }

    /// <summary>Every name that an expression may use.</summary>
    public IReadOnlyList<string> Names { get; }

    public double Until { get; }

    public IReadOnlyList<SeriesInput> Series { get; }

    public IReadOnlyList<string> Methods { get; }

    public IReadOnlyList<SimulationScenario> Scenarios { get; }

    /// <summary>A misspelt name would otherwise give scenarios that differ by chance alone.</summary>
    public void RejectIdleFactors(IEnumerable<WrittenExpression?> otherUses)
    {
        var varied = Scenarios.SelectMany(scenario => scenario.Parameters).Distinct().ToList();
        WrittenExpression?[] uses =
        [
            .. _events.Select(randomEvent => randomEvent.Source),
            .. _initial.Values,
            _stopWhen,
            .. otherUses,
        ];
        var expressions = uses.Concat(_interventions.SelectMany(intervention => intervention.Expressions))
            .Concat(_parameters.Concat(varied).Select(set => set.Value))
            .OfType<WrittenExpression>();
        var used = expressions.SelectMany(written => written.Expression.Names()).ToHashSet();
        foreach (var (name, set) in varied.Where(set => !used.Contains(set.Key) && !_parameters.ContainsKey(set.Key)))
        {
            set.Settings.Reject(set.Key, $"Nothing uses \"{name}\". {Spelling.Suggest(name, _parameters.Keys)}");
        }
    }

    public Definitions DefinitionsIn(SimulationScenario scenario) => new(_parameters.Concat(scenario.Parameters));

    /// <param name="free">Parameters to leave in the rates as names.</param>
    public EventSystem Build(
        SimulationScenario scenario,
        IReadOnlyDictionary<string, TimeSeries> series,
        params IReadOnlyList<string> free
    )
    {
        var definitions = DefinitionsIn(scenario);
        var inRates = definitions.Without(free);
        var system = new EventSystem(
            States,
            [.. _initial.Values.Select(start => Count(definitions, start))],
            [.. _events.Select(randomEvent => randomEvent with { Rate = inRates.Expand(randomEvent.Source) })],
            [.. _interventions.Select(intervention => intervention.Build(definitions, Until, series.Keys))],
            _stopWhen is null ? 0 : definitions.Expand(_stopWhen),
            Until,
            series
        );
        return system.StopWhen.Names().Any(system.IsTimeVarying)
            ? throw _stopWhen!.Mistake("This may use states and parameters, but not time. To stop at a time, set until.")
            : system;
    }

    private static double Count(Definitions definitions, WrittenExpression start)
    {
        var value = definitions.Number(start);
        var count = Math.Round(value);
        return count is >= 0 and <= LargestCount && Math.Abs(value - count) <= 1e-9 * Math.Max(1, count)
            ? count
            : throw start.Mistake($"This comes to {value}. A state counts individuals: give a whole number from 0 to 1e15.");
    }

    private void ReadEvents(Settings events)
    {
        foreach (var name in events.Keys)
        {
            var settings = events.Section(name);
            if (InterventionSettings.Describes(settings))
            {
                _interventions.Add(new InterventionSettings(name, settings, States, Names));
            }
            else
            {
                _events.Add(ReadRandomEvent(name, settings));
            }
        }
    }

    private RandomEvent ReadRandomEvent(string name, Settings settings)
    {
        var rate = WrittenExpression.Read(settings, "rate", Names);
        var changes = settings.Section("change");
        foreach (var key in settings.Keys.Intersect(["set", "keep"]))
        {
            settings.Reject(key, "Only an event with at, every or when can do this. One with a rate takes a fixed change.");
        }

        double[] change = [.. States.Select(state => changes.Integer(state, 0))];
        if (changes.Keys.Count == 0)
        {
            settings.Reject("change", "Say what the event does, such as change = { N = -1 }.");
        }

        return new RandomEvent(name, rate.Expression, change, rate);
    }

    private string[] ReadMethods()
    {
        string[] methods = [.. _settings.Texts("method").Distinct().DefaultIfEmpty("exact")];
        if (methods.Except(["exact", "naive"]).FirstOrDefault() is { } unknown)
        {
            _settings.Reject("method", $"\"{unknown}\" is not known. Give \"exact\", \"naive\" or a list of both.");
        }

        return methods;
    }

    private void RequireCount(string key, int count, int most, string example)
    {
        if (count < 1 || count > most)
        {
            _settings.Reject(key, $"Give from 1 to {most} {(key == "events" ? "events with a rate" : key)}, such as {example}.");
        }
    }
}
