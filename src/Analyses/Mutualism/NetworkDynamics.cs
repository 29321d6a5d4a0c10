using Quadrat.Statistics.DifferentialEquations;

namespace Quadrat.Analyses.Mutualism;

/// <summary>Runs a scenario for its set time, and then on until nothing changes any more.</summary>
/// <param name="StartingShare">An introduced species' abundance, as a share of its ideal carrying capacity.</param>
/// <param name="Threshold">The abundance below which a species is lost.</param>
internal sealed record NetworkDynamics(double Duration, double StartingShare, double Threshold)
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
            Equilibrium: fate == NetworkFate.Equilibrium ? equations.StateOf(last) : unknown,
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
    private static (NetworkFate Fate, OdeSolution Last) Settle(NetworkEquations equations, OdeSolution solution)
    {
        for (var doubling = 0; doubling < MostDoublings && solution.Outcome == OdeOutcome.Completed; doubling++)
        {
            var wasAtRest = equations.IsAtRest(solution);
            solution = equations.Solve(solution.EndState, [solution.EndTime, 2 * solution.EndTime]);
            if (wasAtRest && equations.IsAtRest(solution))
            {
                return (NetworkFate.Equilibrium, solution);
            }
        }

        return (solution.Outcome == OdeOutcome.BlewUp ? NetworkFate.Unbounded : NetworkFate.Unsettled, solution);
    }
}
