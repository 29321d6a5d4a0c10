using Quadrat.Samples.Foraging;

namespace Quadrat.Benchmarks.Scaling;

/// <summary>Simulated reader logs to visits in the database, at sizes that show how time and memory grow.</summary>
internal static class ReaderLogs
{
    private const int Flowers = 32;

    public static IEnumerable<string> Run(Bench bench)
    {
        bench.Quadrat("init", ".", "foraging");
        var folder = bench.PathOf("data/raw/foraging");
        foreach (var reads in new[] { 1_000_000, 3_000_000, 10_000_000 })
        {
            Directory.Delete(folder, recursive: true);
            var planted = LargeLogs.Write(folder, reads, Flowers, LogLayout.Table);
            var timed = bench.Quadrat("run", "foraging/visits");
            var found = bench.Number("SELECT count(*) FROM foraging_visits");
            yield return $"{planted.Reads:N0} reads: {timed}, {timed.CpuSeconds / reads * 1e6:0.00} CPU s a million; "
                + $"{found:N0} visits of {planted.Visits:N0} planted";
            bench.Reset();
        }
    }
}
