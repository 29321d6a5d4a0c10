using System.Text;

namespace Quadrat.Benchmarks.Scaling;

/// <summary>
/// The projection of 2,000 classes, and of ten times as many, from fits to a simulated animal that has ages and sizes.
/// </summary>
internal static class LargeLifeCycles
{
    private const int Draws = 200;

    /// <summary>Time grows in step with the draws, so the largest model is measured on a tenth of them.</summary>
    private const int FewerDraws = 20;

    public static IEnumerable<string> Run(Bench bench)
    {
        Directory.CreateDirectory(bench.PathOf("pipelines"));
        Directory.CreateDirectory(bench.PathOf("data/raw/herd"));
        File.WriteAllText(bench.PathOf("data/raw/herd/animals.csv"), Census());
        File.WriteAllText(bench.PathOf("pipelines/herd.toml"), Pipeline(ages: 20, bins: 100, Draws));
        bench.Quadrat("run", "herd/fit-survival", "herd/fit-growth", "herd/fit-young");

        var small = Project(ages: 20, bins: 100, Draws);
        yield return $"20 ages by 100 sizes, {Draws} draws: {small}";
        yield return $"1 age by 2,000 sizes, {Draws} draws: {Project(ages: 1, bins: 2000, Draws)}";
        var large = Project(ages: 20, bins: 1000, FewerDraws);
        var ratio = large.CpuSeconds / FewerDraws / (small.CpuSeconds / Draws);
        yield return $"20 ages by 1,000 sizes, {FewerDraws} draws: {large}: {ratio:0} times the CPU a draw";

        Timed Project(int ages, int bins, int draws)
        {
            File.WriteAllText(bench.PathOf("pipelines/herd.toml"), Pipeline(ages, bins, draws));
            return bench.Quadrat("run", "herd/projection", "--jobs", "2");
        }
    }

    private static string Pipeline(int ages, int bins, int draws) =>
        $$"""
            format = 1
            [stage.animals]
            kind = "ingest"
            files = "animals.csv"
            columns = { age = "integer", size = "real", survived = "integer", size_next = "real", young_size = "real" }
            [defaults.fit]
            data = "animals"
            [stage.fit-survival]
            kind = "fit"
            family = "bernoulli"
            formula = "survived ~ size + age"
            [stage.fit-growth]
            kind = "fit"
            formula = "size_next ~ size"
            [stage.fit-young]
            kind = "fit"
            formula = "young_size ~ size"
            [stage.projection]
            kind = "projection"
            draws = {{draws}}
            draws_per_piece = 10
            states.female = { size_range = [1.5, 3.8], mesh = {{bins}}, ages = {{ages}} }
            rates = { s = "fit-survival", birth = "plogis(-7.5 + 3 * size)" }
            transitions = [
              { from = "female", to = "female", survive = "s", size = "fit-growth" },
              { from = "female", to = "female", produce = "s * birth * 0.4", size = "fit-young" },
            ]
            """;

    private static string Census()
    {
        var random = new Random(1);
        var csv = new StringBuilder("age,size,survived,size_next,young_size\n");
        for (var animal = 0; animal < 2000; animal++)
        {
            var age = random.Next(12);
            var size = 2 + 1.4 * random.NextDouble();
            var survived = random.NextDouble() < 1 / (1 + Math.Exp(12 - 5 * size + 0.25 * age)) ? 1 : 0;
            csv.Append($"{age},{size:F3},{survived},{1.3 + 0.6 * size + Noise(0.08):F3},{0.4 + 0.7 * size + Noise(0.15):F3}\n");
        }

        return csv.ToString();

        double Noise(double sd) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, sd);
    }
}
