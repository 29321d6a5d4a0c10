namespace Quadrat.Analyses.Projection.LifeCycles;

/// <summary>
/// The life cycle with some rates or covariates replaced. In a replacement, its own name is the value replaced.
/// </summary>
internal sealed record RateScenario(string Name)
{
    public IReadOnlyDictionary<string, Rate> Rates { get; init; } = new Dictionary<string, Rate>();

    public IReadOnlyDictionary<string, CovariateValue> Covariates { get; init; } = new Dictionary<string, CovariateValue>();

    /// <summary>The states that do not occur, each with the state in which its individuals start a forecast.</summary>
    public IReadOnlyDictionary<string, string> AbsentStates { get; init; } = new Dictionary<string, string>();

    /// <summary>What a life table response experiment splits the scenario's effect on λ among.</summary>
    public IReadOnlyList<Cause> Causes { get; init; } = [];

    /// <summary>The scenario with only those of its causes whose positions pass a test.</summary>
    public RateScenario WithOnly(Func<int, bool> isKept) =>
        Causes.Where((_, position) => !isKept(position)).Aggregate(this, (sofar, cause) => cause.Undo(sofar));
}

/// <summary>One way in which a scenario differs from what it is compared with.</summary>
internal sealed record Cause(string Name, Func<RateScenario, RateScenario> Undo);

/// <summary>The scenarios of a projection, and the rows that they have in its table of growth rates.</summary>
/// <param name="Analysed">Those that get every analysis. Any others in the rows get growth rates alone.</param>
/// <param name="Baseline">The population as observed, whose results have the bare keys.</param>
/// <param name="KeyColumns">The columns that name a row, ending in <c>scenario</c>.</param>
/// <param name="Rows">Several rows may share a scenario, which is then projected once.</param>
internal sealed record ScenarioSet(
    IReadOnlyList<RateScenario> Analysed,
    RateScenario Baseline,
    IReadOnlyList<string> KeyColumns,
    IReadOnlyList<(string[] Keys, RateScenario Scenario)> Rows
)
{
    /// <summary>The analysed scenarios, then the others.</summary>
    public IReadOnlyList<RateScenario> All { get; } = [.. Analysed.Union(Rows.Select(row => row.Scenario))];

    public int BaselineIndex { get; } = Analysed.ToList().IndexOf(Baseline);

    public string[] BaselineKeys => KeysOf(Baseline);

    public string[] KeysOf(RateScenario scenario) => Rows.First(row => ReferenceEquals(row.Scenario, scenario)).Keys;

    public int IndexOf(RateScenario scenario) => All.TakeWhile(other => !ReferenceEquals(other, scenario)).Count();
}
