using Quadrat.Statistics.DifferentialEquations;

namespace Quadrat.Analyses.Mutualism;

/// <summary>What becomes of a network in the long run.</summary>
public enum Fate
{
    Equilibrium,

    /// <summary>Mutualism outweighs competition, and the populations grow without limit.</summary>
    Unbounded,

    /// <summary>The populations still change at the longest time tried.</summary>
    Unsettled,
}

/// <summary>The abundance of each species at one time.</summary>
/// <param name="Change">How far the optima had moved by then.</param>
public sealed record NetworkState(double[] Abundances, double Change);

/// <summary>What happened to a network in one scenario.</summary>
/// <param name="Present">Whether each species was there at the start.</param>
/// <param name="Trajectory">The abundances at each time; NaN once they are unbounded.</param>
/// <param name="Equilibrium">NaN unless the fate is an equilibrium.</param>
/// <param name="LostAt">When each species fell below the threshold; NaN if it never did.</param>
public sealed record NetworkRun(
    Network Network,
    NetworkScenario Scenario,
    bool[] Present,
    Fate Fate,
    IReadOnlyList<double[]> Trajectory,
    NetworkState End,
    NetworkState Equilibrium,
    double[] LostAt
);

/// <summary>Runs a scenario for its set time, and then on until nothing changes any more.</summary>
/// <param name="StartingShare">An introduced species' abundance, as a share of its ideal carrying capacity.</param>
/// <param name="Threshold">The abundance below which a species is lost.</param>
public sealed record NetworkDynamics(double Duration, double StartingShare, double Threshold)
{
    private const int TrajectorySteps = 200;
    private const int MostDoublings = 12;

    public double[] Times => [.. Enumerable.Range(0, TrajectorySteps + 1).Select(step => Duration * step / TrajectorySteps)];

    /// <param name="before">The run that this one goes on from, if any.</param>
    public NetworkRun Run(Network network, NetworkScenario scenario, NetworkRun? before)
    {
        var equations = new NetworkEquations(network, scenario, Threshold);
        var unknown = new NetworkState([.. network.Species.Select(_ => double.NaN)], double.NaN);
        if (before is not null && double.IsNaN(before.End.Change))
        {
            // The earlier run never reached its end, so this one has nowhere to start.
            bool[] members = [.. network.Species.Select((species, i) => before.Present[i] || scenario.Adds(species))];
            return new NetworkRun(network, scenario, members, before.Fate, [], unknown, unknown, equations.LostAt);
        }

        double[] start = [.. network.Species.Select(StartingAbundance)];
        var first = equations.Solve(start, Times);
        var (fate, last) = Settle(equations, first);
        return new NetworkRun(
            network,
            scenario,
            [.. start.Select(abundance => abundance > 0)],
            fate,
            first.States,
            End: first.Outcome == OdeOutcome.Completed ? equations.StateOf(first) : unknown,
            Equilibrium: fate == Fate.Equilibrium ? equations.StateOf(last) : unknown,
            equations.LostAt
        );

        double StartingAbundance(Species species, int index)
        {
            var inherited = before?.End.Abundances[index] ?? 0;
            var introduced = scenario.Adds(species) ? StartingShare * species.IdealCapacity : 0;
            return inherited + introduced;
        }
    }

    public IReadOnlyDictionary<string, NetworkRun> RunAll(Network network, IEnumerable<NetworkScenario> scenarios)
    {
        var runs = new OrderedDictionary<string, NetworkRun>();
        foreach (var scenario in scenarios)
        {
            var before = scenario.From is null ? null : runs[scenario.From];
            runs[scenario.Name] = Run(network, scenario, before);
        }

        return runs;
    }

    /// <summary>Doubles the time until the network is at rest twice running, since once may be a turning point.</summary>
    private static (Fate Fate, OdeSolution Last) Settle(NetworkEquations equations, OdeSolution solution)
    {
        for (var doubling = 0; doubling < MostDoublings && solution.Outcome == OdeOutcome.Completed; doubling++)
        {
            var wasAtRest = equations.IsAtRest(solution);
            solution = equations.Solve(solution.EndState, [solution.EndTime, 2 * solution.EndTime]);
            if (wasAtRest && equations.IsAtRest(solution))
            {
                return (Fate.Equilibrium, solution);
            }
        }

        return (solution.Outcome == OdeOutcome.BlewUp ? Fate.Unbounded : Fate.Unsettled, solution);
    }
}
