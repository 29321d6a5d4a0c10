using Quadrat.Benchmarks;
using Quadrat.Benchmarks.Comparisons;
using Quadrat.Benchmarks.Scaling;

var benchmarks = new OrderedDictionary<string, Func<Bench, IEnumerable<string>>>
{
    ["fits"] = FitsAgainstBrms.Run,
    ["projection"] = ProjectionAgainstR.Run,
    ["simulation"] = SimulationAgainstC.Run,
    ["nothing-to-do"] = NothingToDoAgainstSnakemake.Run,
    ["ingest"] = IngestAgainstSqlite.Run,
    ["published"] = PublishedRuns.Run,
    ["instruction-sets"] = PublishedRuns.WithoutVectorInstructions,
    ["tenfold"] = TenfoldData.Run,
    ["reader-logs"] = ReaderLogs.Run,
};

if (args.Any(name => !benchmarks.ContainsKey(name)))
{
    Console.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}");
    return args is ["--list"] ? 0 : 2;
}

foreach (var (name, run) in benchmarks.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Key)))
{
    Console.WriteLine(name);
    using var bench = new Bench();
    foreach (var line in run(bench))
    {
        Console.WriteLine($"  {line}");
    }
}

return 0;
