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

    public static IEnumerable<string> WithoutVectorInstructions(Bench bench)
    {
        bench.InitPublished();
        foreach (var setting in new[] { "DOTNET_EnableAVX512=0", "DOTNET_EnableAVX2=0" })
        {
            var timed = bench.Run(["env", setting, .. Bench.QuadratWords, "run"]);
            bench.Quadrat("verify");
            yield return $"{setting}: every expected value holds; all pipelines in {timed}";
            bench.Reset();
        }
    }
}
