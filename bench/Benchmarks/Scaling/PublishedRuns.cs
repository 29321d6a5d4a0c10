using System.Text.Json.Nodes;

namespace Quadrat.Benchmarks.Scaling;

/// <summary>Each pipeline from nothing on its published data. <c>verify</c> follows, and stops the benchmark if a value is off.</summary>
internal static class PublishedRuns
{
    public static IEnumerable<string> Run(Bench bench)
    {
        bench.InitPublished();
        foreach (
            var pipeline in Directory
                .GetFiles(bench.PathOf("pipelines"), "*.toml")
                .Select(Path.GetFileNameWithoutExtension)
                .Order()
        )
        {
            yield return $"{pipeline}: {bench.Quadrat("run", pipeline!)}";
            bench.Quadrat("verify", pipeline!);
        }
    }

    /// <param name="setting">An environment variable that keeps .NET from some of the processor's instructions.</param>
    public static IEnumerable<string> With(Bench bench, string setting)
    {
        bench.InitPublished();
        var timed = bench.Run(["env", setting, .. Bench.QuadratWords, "run"]);
        var values = JsonNode.Parse(bench.Quadrat("verify", "--json").Output)!["pipelines"]!
            .AsArray()
            .SelectMany(pipeline => pipeline!["values"]!.AsArray())
            .Count(value => $"{value!["verdict"]}" == "agrees");
        var rhat = bench.Number("SELECT max(value) FROM quadrat_results WHERE key GLOB 'diagnostics.*.rhat'");
        yield return $"all {values} expected values hold, R-hat at most {rhat:0.000}; all pipelines in {timed}";
    }
}
