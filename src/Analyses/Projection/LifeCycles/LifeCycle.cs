using Quadrat.Core.Configuration;

namespace Quadrat.Analyses.Projection.LifeCycles;

/// <summary>A population as states, and a year as transitions between them, before any fit or table is read.</summary>
/// <param name="Settings">The stage's section of the pipeline file.</param>
/// <param name="Rates">The named rates, and those written in place under names that no user can clash with.</param>
internal sealed record LifeCycle(
    Settings Settings,
    IReadOnlyList<State> States,
    IReadOnlyDictionary<string, Rate> Rates,
    IReadOnlyList<Transition> Transitions,
    ScenarioSet Scenarios
)
{
    public const string Size = "size";
    public const string Age = "age";
    public const string CountPrefix = "n_";

    /// <summary>What the fits call size.</summary>
    public string SizeColumn { get; } = Settings.Text("size", Size);

    /// <summary>The fits' group of year effects.</summary>
    public string YearColumn { get; } = Settings.Text("year", "year");

    /// <summary>The table with a row a year, if there is one.</summary>
    public string? Environment { get; } = Settings.OptionalText("environment");

    /// <summary>The fits' factor whose levels are states. Where it is null, such a factor is known by its levels.</summary>
    public (string Name, Place Place)? StateColumn { get; init; }

    /// <summary>Values for the predictors of every fit, which are also names in expressions.</summary>
    public required IReadOnlyDictionary<string, CovariateValue> Covariates { get; init; }

    /// <summary>The rates that get an elasticity.</summary>
    public required IReadOnlyList<string> ElasticRates { get; init; }

    /// <summary>The rates that the report draws or lists.</summary>
    public required IReadOnlyList<ShownRate> ShownRates { get; init; }

    /// <summary>Every rate as it stands, then every one that a scenario puts in its place.</summary>
    public IEnumerable<Rate> EveryRate => Rates.Values.Concat(Scenarios.All.SelectMany(scenario => scenario.Rates.Values));

    public bool HasFits => EveryRate.OfType<FitRate>().Any();

    public State? StateNamed(string name) => States.FirstOrDefault(state => state.Name == name);

    /// <summary>The state whose number a name such as <c>n_plant</c> stands for; null for any other name.</summary>
    public State? StateCountedBy(string name) =>
        name.StartsWith(CountPrefix, StringComparison.Ordinal) ? StateNamed(name[CountPrefix.Length..]) : null;

    /// <summary>Whether a factor with these levels is the state. Two numbers, such as 0 and 1, may be states by chance.</summary>
    public bool AreStates(IReadOnlyList<string> levels)
    {
        var states = levels.Where(level => StateNamed(level) is not null).ToList();
        var areAllStates = states.Count == levels.Count && states.Count == States.Count;
        return areAllStates || states.Count > 2 || states.Exists(level => !double.TryParse(level, out _));
    }

    /// <summary>The rates among these names, and all those that they are computed from.</summary>
    public List<Rate> RatesBehind(IEnumerable<string> names)
    {
        var found = names.Where(Rates.ContainsKey).Distinct().ToList();
        for (var next = 0; next < found.Count; next++)
        {
            found.AddRange([.. Rates[found[next]].Names.Where(Rates.ContainsKey).Except(found)]);
        }

        return found.ConvertAll(name => Rates[name]);
    }

    /// <summary>A state, and all those that <c>size = "same"</c> joins it to, directly or through others.</summary>
    public HashSet<string> SharingMeshWith(State state)
    {
        HashSet<string> joined = [state.Name];
        var keeping = Transitions.Where(step => step.Size is { Value: null }).ToList();
        while (keeping.Find(step => joined.Contains(step.From!) != joined.Contains(step.To!)) is { } link)
        {
            joined.UnionWith([link.From!, link.To!]);
        }

        return joined;
    }

    /// <summary>The states that a survivor from any of these can come to be in, these included.</summary>
    public HashSet<string> ReachedAliveFrom(IEnumerable<State> starts)
    {
        var reached = starts.Select(state => state.Name).ToHashSet();
        var survivals = Transitions.Where(step => step.Kind == TransitionKind.Survive).ToList();
        while (survivals.Find(step => reached.Contains(step.From!) && !reached.Contains(step.To!)) is { } onward)
        {
            reached.Add(onward.To!);
        }

        return reached;
    }
}

/// <summary>A rate in the report.</summary>
/// <param name="Label">What the tables call it.</param>
/// <param name="IsNextSize">Whether it is a survivor's next size, which is shown as the gain.</param>
/// <param name="IsCurve">Whether it is shown by size even where it does not vary with size.</param>
internal sealed record ShownRate(string Label, string Rate, bool IsNextSize = false, bool IsCurve = false);
