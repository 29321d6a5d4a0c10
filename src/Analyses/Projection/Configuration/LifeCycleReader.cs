using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>Reads a life cycle that is written out as states, rates and transitions.</summary>
internal static class LifeCycleReader
{
    private const string BaselineName = "baseline";
    private const string MeshKey = "mesh";
    private const string RangeKey = "size_range";
    private const int UsualBins = 100;
    private const int MostBins = 5000;

    public static LifeCycle Read(Settings settings, IReadOnlyDictionary<string, string> stageKinds)
    {
        var named = settings.Section("rates");
        var reader = new RateReader(stageKinds, named.Keys);
        foreach (var name in named.Keys)
        {
            reader.Rates[name] = reader.Read(named, name, ownName: name);
        }

        var states = settings.Section("states");
        var transitions = settings
            .Sections("transitions")
            .SelectMany(section => new TransitionReader(section, reader, states.Keys).Read())
            .ToList();
        if (states.Keys.Count == 0)
        {
            settings.Reject("states", "Name the states of the life cycle, such as states.seed = {}.");
        }

        if (transitions.Count == 0)
        {
            settings.Reject(
                "transitions",
                "List the transitions between the states, each with from, to, and survive or produce."
            );
        }

        var inAmounts = transitions.SelectMany(transition => transition.Amount.Names()).Where(reader.Rates.ContainsKey);
        var scenarios = ScenarioReader.Read(settings, reader, named.Keys, BaselineName);
        var rates = reader.Rates;
        return new LifeCycle(settings, ReadStates(settings, transitions), rates, transitions, scenarios)
        {
            Covariates = reader.ReadCovariates(settings),
            ElasticRates = [.. named.Keys.Union(inAmounts).Where(name => rates[name] is not TotalRate)],
            ShownRates = [.. rates.Keys.Where(name => rates[name] is not TotalRate).Select(Shown)],
        };

        ShownRate Shown(string name) => new(name, name, IsNextSize(name, rates[name], transitions));
    }

    /// <summary>Reads a state's mesh and range, for which the stage's own are the defaults.</summary>
    public static SizeSettings ReadSizes(Settings state, Settings stage)
    {
        var bins = (state.Has(MeshKey) ? state : stage).Integer(MeshKey, UsualBins, min: 2, max: MostBins);
        var owner = state.Has(RangeKey) || !stage.Has(RangeKey) ? state : stage;
        var place = new Place(owner, RangeKey);
        if (owner.Find(RangeKey)?.Value is string table)
        {
            return new SizeSettings(bins, place, [], table);
        }

        var limits = owner.Numbers(RangeKey);
        var isRange = limits is [var smallest, var largest] && smallest < largest && double.IsFinite(largest - smallest);
        if (owner.Has(RangeKey) && !isRange)
        {
            place.Reject("Give the smallest and the largest size, such as [0, 10], or a table of observed sizes.");
        }

        return new SizeSettings(bins, place, isRange ? limits : [], null);
    }

    private static bool IsNextSize(string name, Rate rate, List<Transition> transitions) =>
        rate is FitRate { IsGain: false }
        && transitions.Exists(step =>
            step.Kind == TransitionKind.Survive && step.From == step.To && step.Size?.Value == new Variable(name)
        );

    private static List<State> ReadStates(Settings settings, List<Transition> transitions)
    {
        var all = settings.Section("states");
        var counted = settings.Texts("counted");
        foreach (var unknown in counted.Except(all.Keys))
        {
            settings.Reject("counted", $"\"{unknown}\" is not a state. {Spelling.Suggest(unknown, all.Keys)}");
        }

        // The stage's defaults are known keys even where every state has its own.
        settings.Find(MeshKey);
        settings.Find(RangeKey);
        var states = new List<State>();
        foreach (var name in all.Keys)
        {
            var section = all.Section(name);
            var isGivenSize = transitions.Exists(transition => transition.To == name && transition.Size is not null);
            var hasOwnMesh = section.Has(MeshKey) || section.Has(RangeKey);
            var sizes = isGivenSize || hasOwnMesh ? ReadSizes(section, settings) : null;
            int? ages = section.Has("ages") ? section.Integer("ages", min: 1, max: 500) : null;
            states.Add(new State(name, new Place(all, name), sizes, ages, counted.Count == 0 || counted.Contains(name)));
        }

        return states;
    }
}
