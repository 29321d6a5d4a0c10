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
    public RateScenario WithOnly(Func<int, bool> isKept)
    {
        var scenario = this;
        foreach (var cause in Causes.Where((_, position) => !isKept(position)))
        {
            scenario = cause.Undo(scenario);
        }

        return scenario;
    }
}

/// <summary>One way in which a scenario differs from what it is compared with.</summary>
internal sealed record Cause(string Name, Func<RateScenario, RateScenario> Undo);
