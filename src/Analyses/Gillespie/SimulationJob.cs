using Quadrat.Core.Configuration;

namespace Quadrat.Analyses.Gillespie;

/// <summary>One scenario, ready to simulate.</summary>
/// <param name="Seed">Replicate r draws from the stream (seed, r).</param>
/// <param name="EventLimit">The most events in one replicate.</param>
/// <param name="Settings">The stage's settings, at which faults are placed.</param>
internal sealed record SimulationJob(
    SimulationScenario Scenario,
    EventSystem System,
    ulong Seed,
    double EventLimit,
    Settings Settings
);
