namespace Quadrat.Analyses.Mutualism;

/// <summary>What becomes of a network in the long run.</summary>
internal enum NetworkFate
{
    Equilibrium,

    /// <summary>Mutualism outweighs competition, and the populations grow without limit.</summary>
    Unbounded,

    /// <summary>The populations still change at the longest time tried.</summary>
    Unsettled,
}

/// <summary>The abundance of each species at one time.</summary>
/// <param name="Change">How far the optima had moved by then.</param>
internal sealed record NetworkState(double[] Abundances, double Change);

/// <summary>What happened to a network in one scenario.</summary>
/// <param name="Present">Whether each species was there at the start.</param>
/// <param name="Trajectory">The abundances at each time; NaN once they are unbounded.</param>
/// <param name="Equilibrium">NaN unless the fate is an equilibrium.</param>
/// <param name="LostAt">When each species fell below the threshold; NaN if it never did.</param>
internal sealed record NetworkRun(
    Network Network,
    NetworkScenario Scenario,
    bool[] Present,
    NetworkFate Fate,
    IReadOnlyList<double[]> Trajectory,
    NetworkState End,
    NetworkState Equilibrium,
    double[] LostAt
);
