using Quadrat.Benchmarks;
using Quadrat.Benchmarks.Comparisons;
using Quadrat.Benchmarks.Scaling;

var benchmarks = new OrderedDictionary<string, Func<Bench, IEnumerable<string>>>
{
    ["fits/survival"] = bench => FitsAgainstBrms.Run(bench, "survival"),
    ["fits/growth"] = bench => FitsAgainstBrms.Run(bench, "growth"),
    ["fits/turnover"] = bench => FitsAgainstBrms.Run(bench, "turnover"),
    ["mixed/survival"] = bench => FitsAgainstPointEstimates.Run(bench, PeerModel.Survival),
    ["mixed/growth"] = bench => FitsAgainstPointEstimates.Run(bench, PeerModel.Growth),
    ["mixed/grouseticks"] = bench => FitsAgainstPointEstimates.Run(bench, PeerModel.Grouseticks),
    ["mixed/insteval"] = bench => FitsAgainstPointEstimates.Run(bench, PeerModel.InstEval),
    ["mixed/zero-inflated"] = bench => FitsAgainstPointEstimates.Run(bench, PeerModel.ZeroInflated),
    ["mixed/slopes"] = bench => FitsAgainstPointEstimates.Run(bench, PeerModel.Slopes),
    ["mixed/row-effects"] = bench => FitsAgainstPointEstimates.Run(bench, PeerModel.RowEffects),
    ["smooth"] = bench => FitsAgainstPointEstimates.Run(bench, PeerModel.Smooth),
    ["projection"] = ProjectionAgainstR.Run,
    ["simulation"] = SimulationAgainstC.Run,
    ["nothing-to-do"] = NothingToDoAgainstSnakemake.Run,
    ["edit-and-run"] = EditAndRun.Run,
    ["ingest"] = IngestAgainstSqlite.Run,
    ["published"] = PublishedRuns.Run,
    ["instruction-sets/no-avx512"] = bench => PublishedRuns.With(bench, "DOTNET_EnableAVX512=0"),
    ["instruction-sets/no-avx2"] = bench => PublishedRuns.With(bench, "DOTNET_EnableAVX2=0"),
    ["tenfold/rows"] = TenfoldData.Rows,
    ["tenfold/individuals"] = TenfoldIndividuals.Run,
    ["tenfold/bees"] = TenfoldData.Bees,
    ["tenfold/draws"] = TenfoldData.Draws,
    ["life-cycles"] = LargeLifeCycles.Run,
    ["reader-logs"] = ReaderLogs.Run,
};

if (args.Any(asked => !benchmarks.Keys.Any(name => Covers(asked, name))))
{
    Console.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}");
    return args is ["--list"] ? 0 : 2;
}

foreach (var (name, run) in benchmarks.Where(benchmark => args.Length == 0 || args.Any(asked => Covers(asked, benchmark.Key))))
{
    Console.WriteLine(name);
    using var bench = new Bench();
    foreach (var line in run(bench))
    {
        Console.WriteLine($"  {line}");
    }
}

return 0;

static bool Covers(string asked, string name) => asked == name || asked == name.Split('/')[0];
