namespace Quadrat.Analyses.Projection.LifeCycles;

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
