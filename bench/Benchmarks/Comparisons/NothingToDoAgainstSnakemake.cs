using System.Text.Json.Nodes;

namespace Quadrat.Benchmarks.Comparisons;

/// <summary>CPU seconds of the whole process when everything is up to date, on one graph with a rule for each stage.</summary>
internal static class NothingToDoAgainstSnakemake
{
    private const int Repeats = 9;

    public static IEnumerable<string> Run(Bench bench)
    {
        bench.Quadrat("init", ".");
        yield return $"first run of all the samples: {bench.Quadrat("run")}";

        var stages = JsonNode.Parse(bench.Quadrat("graph", "--json").Output)!["stages"]!.AsArray();
        var rules = stages.Select(
            (stage, index) =>
                $"rule stage{index}:\n    input: {Markers(stage!["needs"]!.AsArray())}\n    output: touch(\"done/{stage["name"]}\")\n"
        );
        File.WriteAllLines(
            bench.PathOf("Snakefile"),
            rules.Prepend($"rule all:\n    input: {Markers(stages.Select(stage => stage!["name"]))}\n")
        );
        bench.Run("snakemake", "--cores", "2");

        var own = Timed.Median(Repeats, () => bench.Quadrat("run")).CpuSeconds;
        var peer = Timed.Median(Repeats, () => bench.Run("snakemake", "--cores", "2")).CpuSeconds;
        yield return $"{stages.Count} stages: Quadrat {own:0.00} CPU s, Snakemake {peer:0.00}: {peer / own:0.0} times";
    }

    private static string Markers(IEnumerable<JsonNode?> names) =>
        $"[{string.Join(", ", names.Select(name => $"\"done/{name}\""))}]";
}
