using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Mutualism;

public enum Fate
{
    Equilibrium,

    /// <summary>Mutualism outweighs competition, and the populations grow without limit.</summary>
    Unbounded,

    /// <summary>The populations still change at the longest time tried.</summary>
    Unsettled,
}

/// <param name="Change">How far the optima had moved by then.</param>
public sealed record NetworkState(double[] Abundances, double Change);

/// <param name="Trajectory">The abundances at each time; NaN once they are unbounded.</param>
/// <param name="Equilibrium">NaN unless the fate is an equilibrium.</param>
/// <param name="LostAt">When each species fell below the threshold; NaN if it never did.</param>
/// <param name="Present">Whether each species was there at the start.</param>
public sealed record NetworkRun(
    Network Network, NetworkScenario Scenario, Fate Fate, IReadOnlyList<double[]> Trajectory,
    NetworkState End, NetworkState Equilibrium, double[] LostAt, bool[] Present);

/// <summary>Runs a scenario for its set time, and then on until nothing changes any more.</summary>
/// <param name="StartingShare">An introduced species' abundance, as a share of its ideal carrying capacity.</param>
/// <param name="Threshold">The abundance below which a species is lost.</param>
public sealed record NetworkDynamics(double Duration, double StartingShare, double Threshold)
{
    private const int TrajectorySteps = 200;
    private const int MostDoublings = 12;

    /// <summary>The per capita growth, relative to the intrinsic rate, below which a population is at rest.</summary>
    private const double AtRest = 1e-8;

    /// <summary>The multiple of the largest carrying capacity that counts as unbounded.</summary>
    private const double Boundless = 1e9;

    public double[] Times => [.. Enumerable.Range(0, TrajectorySteps + 1).Select(step => Duration * step / TrajectorySteps)];

    /// <param name="before">The run that this one goes on from, if any.</param>
    public NetworkRun Run(Network network, NetworkScenario scenario, NetworkRun? before)
    {
        double[] start = [.. network.Species.Select((species, i) =>
            (before?.End.Abundances[i] ?? 0) + (scenario.Adds(species) ? StartingShare * species.IdealCapacity : 0))];
        bool[] present = [.. start.Select((abundance, i) => double.IsNaN(abundance) ? before!.Present[i] || scenario.Adds(network.Species[i]) : abundance > 0)];
        var unknown = new NetworkState([.. start.Select(_ => double.NaN)], double.NaN);
        double[] lostAt = [.. unknown.Abundances];
        if (start.Any(double.IsNaN))
        {
            return new NetworkRun(network, scenario, before!.Fate, [], unknown, unknown, lostAt, present);
        }

        var equations = new Equations(network, scenario, Threshold);
        var first = equations.Solve(start, Times, lostAt);
        var (last, fate) = (first, (Fate?)null);
        for (var doubling = 0; fate is null; doubling++)
        {
            var wasAtRest = equations.IsAtRest(last);
            last = last.Outcome == OdeOutcome.Completed ? equations.Solve(last.EndState, [last.EndTime, 2 * last.EndTime], lostAt) : last;
            fate = last.Outcome == OdeOutcome.BlewUp ? Fate.Unbounded
                : last.Outcome != OdeOutcome.Completed || doubling == MostDoublings ? Fate.Unsettled
                : wasAtRest && equations.IsAtRest(last) ? Fate.Equilibrium
                : null;
        }

        var end = first.Outcome == OdeOutcome.Completed ? equations.StateOf(first) : unknown;
        return new NetworkRun(network, scenario, fate.Value, first.States, end, fate == Fate.Equilibrium ? equations.StateOf(last) : unknown, lostAt, present);
    }

    private sealed class Equations(Network network, NetworkScenario scenario, double threshold)
    {
        private readonly ScalarProgram _change = new([scenario.Change], [NetworkScenario.Time]);

        private readonly OdeSolver _solver = new()
        {
            RelativeTolerance = 1e-10,
            MostSteps = 50_000,
            BlowUpAt = Boundless * network.Species.Max(species => species.IdealCapacity),
            Events = [.. network.Species.Select((_, i) => OdeEvent.Extinction(i, threshold))],
        };

        public OdeSolution Solve(double[] start, IReadOnlyList<double> times, double[] lostAt)
        {
            var solution = _solver.Solve(Rates, start, times);
            foreach (var (species, time) in solution.Events.Where(loss => start[loss.Event] > 0))
            {
                lostAt[species] = time;
            }

            return solution;
        }

        public NetworkState StateOf(OdeSolution solution) => new(solution.EndState, ChangeAt(solution.EndTime));

        public bool IsAtRest(OdeSolution solution) => StateOf(solution) is var (abundances, change) && network.Species.Index().All(species =>
            abundances[species.Index] == 0 || Math.Abs(network.PerCapitaGrowth(species.Index, abundances, change)) < AtRest * species.Item.GrowthRate);

        private void Rates(double time, ReadOnlySpan<double> abundances, Span<double> rates)
        {
            var change = ChangeAt(time);
            for (var i = 0; i < rates.Length; i++)
            {
                rates[i] = abundances[i] == 0 ? 0 : abundances[i] * network.PerCapitaGrowth(i, abundances, change);
            }
        }

        private double ChangeAt(double time)
        {
            Span<double> change = stackalloc double[1];
            _change.Run([time], change);
            return change[0];
        }
    }
}
