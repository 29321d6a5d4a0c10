using System.Text.Json.Nodes;

namespace Quadrat.Benchmarks.Comparisons;

/// <summary>Events a CPU second on one core. Quadrat's time is its whole process; C's is its loop alone.</summary>
internal static class SimulationAgainstC
{
    public static IEnumerable<string> Run(Bench bench)
    {
        bench.Quadrat("init", ".", "stochastic");
        var seconds = bench.Quadrat("run", "stochastic/consumers", "--jobs", "1").CpuSeconds;
        var own = bench.Result("events.consumers") / seconds / 1e6;

        bench.Run("cc", "-O2", Bench.Peer("consumers.c"), "-lm", "-o", "consumers");
        var runs = new[] { (Scale: "1", Replicates: "8000"), (Scale: "10", Replicates: "100") }.Select(size =>
            JsonNode.Parse(bench.Run("./consumers", size.Scale, "5", size.Replicates).Output)!
        );
        var peer = runs.Max(run => (double)run["events"]! / (double)run["cpu_seconds"]!) / 1e6;
        yield return $"Quadrat {own:0} million events a second, C {peer:0} (the faster of the two sizes): {own / peer:0.0} times";
    }
}
