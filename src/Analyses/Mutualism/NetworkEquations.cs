using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Mutualism;

/// <summary>A network's differential equations in one scenario, which note each species that they lose.</summary>
/// <param name="threshold">The abundance below which a species is lost.</param>
internal sealed class NetworkEquations(Network network, NetworkScenario scenario, double threshold)
{
    /// <summary>The per capita growth, relative to the intrinsic rate, below which a population is at rest.</summary>
    private const double AtRest = 1e-8;

    /// <summary>The multiple of the largest carrying capacity that counts as unbounded.</summary>
    private const double Boundless = 1e9;

    private readonly ScalarProgram _change = new([scenario.Change], [NetworkScenario.Time]);

    private readonly OdeSolver _solver = new()
    {
        RelativeTolerance = 1e-10,
        MostSteps = 50_000,
        BlowUpAt = Boundless * network.Species.Max(species => species.IdealCapacity),
        Events = [.. network.Species.Select((_, i) => OdeEvent.Extinction(i, threshold))],
    };

    /// <summary>When each species fell below the threshold; NaN if it has not.</summary>
    public double[] LostAt { get; } = [.. network.Species.Select(_ => double.NaN)];

    public OdeSolution Solve(double[] start, IReadOnlyList<double> times)
    {
        var solution = _solver.Solve(Rates, start, times);
        foreach (var (species, time) in solution.Events.Where(loss => start[loss.Event] > 0))
        {
            LostAt[species] = time;
        }

        return solution;
    }

    public NetworkState StateOf(OdeSolution solution) => new(solution.EndState, ChangeAt(solution.EndTime));

    public bool IsAtRest(OdeSolution solution)
    {
        var (abundances, change) = StateOf(solution);
        return Enumerable
            .Range(0, abundances.Length)
            .Where(i => abundances[i] != 0)
            .All(i => Math.Abs(network.PerCapitaGrowth(i, abundances, change)) < AtRest * network.Species[i].GrowthRate);
    }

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
