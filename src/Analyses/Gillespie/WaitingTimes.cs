using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>
/// The chance of an event within a wait τ from time s, as it is, 1 − exp(−∫ λ(s + u) du), and as the naive method takes it,
/// 1 − exp(−λ(s) τ). A gap between them foretells bias without simulating.
/// </summary>
internal static class WaitingTimes
{
    // A rate that drifts by 1% in one mean wait opens a gap of 0.01 × 2/e² = 0.0027.
    private const double HarmlessGap = 0.0025;
    private const double MeanWaitsShown = 6;
    private const int Points = 100;
    private const int MostStarts = 100;

    /// <summary>Compares them at the start, and along the deterministic path; true if the naive method would be biased.</summary>
    public static bool Add(
        ScenarioTables tables,
        SimulationScenario scenario,
        EventSystem system,
        IEnumerable<(double Time, double[] State)> path
    )
    {
        var addPoint = tables.Open("waiting", scenario, "time", "exact", "naive");
        var addGap = tables.Open("waiting_gap", scenario, "gap", "largest_gap", "biased");
        if (!system.VariesInTime)
        {
            return false;
        }

        var totalRate = system.Evaluator([system.Events.Aggregate((Expression)0, (sum, next) => sum + next.Rate)]);
        var starts = path.Where(start => start.Time < system.Until).ToList();

        // Each wait counts from its own start, so the system's breaks would fall in the wrong places.
        var solver = system.Solver with { RelativeTolerance = 1e-6, AbsoluteTolerance = 1e-8, Breaks = [] };
        var curves = starts
            .Chunk((starts.Count - 1) / MostStarts + 1)
            .Select(chunk => Compare(solver, totalRate, chunk[0].Time, chunk[0].State, system.Until))
            .ToList();
        curves[0].ForEach(point => addPoint(point.Wait, point.Exact, point.Naive));
        var gaps = curves.ConvertAll(curve => curve.Max(point => Math.Abs(point.Exact - point.Naive)));
        addGap(gaps[0], gaps.Max(), gaps.Max() > HarmlessGap);
        return gaps.Max() > HarmlessGap;
    }

    private static List<(double Wait, double Exact, double Naive)> Compare(
        OdeSolver solver,
        RatesOfChange totalRate,
        double start,
        double[] state,
        double until
    )
    {
        var frozen = new double[1];
        totalRate(start, state, frozen);
        var longest = frozen[0] > 0 ? Math.Min(until - start, MeanWaitsShown / frozen[0]) : until - start;
        double[] waits = [.. Enumerable.Range(0, Points + 1).Select(i => longest * i / Points)];
        var hazards = solver.Solve((wait, _, rate) => totalRate(start + wait, state, rate), [0], waits).States;
        return [.. waits.Zip(hazards, (wait, hazard) => (wait, 1 - Math.Exp(-hazard[0]), 1 - Math.Exp(-frozen[0] * wait)))];
    }
}
