using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Archives;

/// <summary>Holds a pipeline against an archive: its inputs to their checksums, then its results to their error.</summary>
internal sealed class ArchiveComparison(OpenWorkspace open, ArchiveManifest archive, ArchivedPipeline archived)
{
    private const int FewestOtherSeeds = 3;
    private const int MostOtherSeeds = 11;

    private readonly TableBuilder _differences = new("verdict", "name", "archived", "rebuilt", "tolerance");

    public string Pipeline => archived.Name;

    public Table Differences => _differences.Build();

    public int Inputs { get; private set; }

    /// <summary>How many results were compared; none are while an input differs.</summary>
    public int Results { get; private set; }

    /// <summary>How many of them agree only within their Monte Carlo error.</summary>
    public int WithinError { get; private set; }

    public ArchiveComparison Make(Terminal terminal, CancellationToken cancellation)
    {
        CompareInputs();
        if (Differences.RowCount == 0)
        {
            CompareResults(terminal, cancellation);
        }

        return this;
    }

    private void CompareInputs()
    {
        var expected = archive.Files.Keys.Where(path => PipelineInputs.Include(path, Pipeline)).ToList();
        foreach (var name in expected.Union(PipelineInputs.In(open.Workspace, Pipeline)).Order(StringComparer.Ordinal))
        {
            var path = Path.Combine(open.Workspace.Root, name);
            Inputs++;
            if (!File.Exists(path))
            {
                _differences.Add("file missing", name, null, null, null);
            }
            else if (!archive.Files.TryGetValue(name, out var checksum) || checksum != Checksum.OfFile(path))
            {
                _differences.Add(checksum is null ? "file added" : "file changed", name, null, null, null);
            }
        }
    }

    private void CompareResults(Terminal terminal, CancellationToken cancellation)
    {
        var (pipeline, entries) = open.Built(Pipeline, stage => !stage.IsReport);
        if (pipeline.File.Profile != archived.Profile)
        {
            throw new QuadratException(
                $"The archive holds {Pipeline} under the profile \"{archived.Profile}\". "
                    + $"Run \"quadrat run {Pipeline} --profile {archived.Profile}\" first."
            );
        }

        var rebuilt = new Dictionary<string, Rebuilt>();
        foreach (var (stage, entry) in entries)
        {
            foreach (var (key, result) in StoredResults.Read(open.Store, [entry]))
            {
                rebuilt[key] = new Rebuilt(key, stage, archived.Results.GetValueOrDefault(key, double.NaN), [result.Value]);
            }
        }

        // Diagnostics describe the sampler's run, not the population.
        var keys = archived.Results.Keys.Where(key => !key.StartsWith("diagnostics.", StringComparison.Ordinal)).ToList();
        Results = keys.Count;
        foreach (var key in keys.Where(key => !rebuilt.ContainsKey(key)))
        {
            _differences.Add("result missing", key, archived.Results[key], null, null);
        }

        var moved = keys.Where(rebuilt.ContainsKey).Select(key => rebuilt[key]).Where(result => !result.IsWithin(0)).ToList();
        if (moved.Count > 0)
        {
            var count = Wording.Count(moved.Count, "result");
            terminal.Warn($"{Pipeline}: {count} moved. Building with other seeds to measure Monte Carlo error.");
            HoldToError(moved, rebuilt.Values, new OtherSeeds(open, pipeline, cancellation));
        }
    }

    private void HoldToError(List<Rebuilt> moved, IReadOnlyCollection<Rebuilt> all, OtherSeeds seeds)
    {
        var doubtful = moved.ToList();
        for (var offset = 1; offset <= MostOtherSeeds && doubtful.Count > 0; offset++)
        {
            var results = seeds.Results(doubtful.Select(result => result.Stage).ToHashSet(), offset);
            foreach (var result in all.Where(result => results.ContainsKey(result.Key)))
            {
                result.BySeed.Add(results[result.Key].Value);
            }

            if (offset >= FewestOtherSeeds)
            {
                doubtful.RemoveAll(result => result.IsWithin(MonteCarloError.Usual(result.BySeed)));
            }
        }

        WithinError = moved.Count;
        foreach (var result in doubtful)
        {
            var isRandom = all.Any(other => other.Stage == result.Stage && other.BySeed.Distinct().Count() > 1);
            var limit = MonteCarloError.Limit(result.BySeed, Results, isRandom);
            if (!result.IsWithin(limit))
            {
                WithinError--;
                _differences.Add(
                    "result differs",
                    result.Key,
                    result.Archived,
                    result.Value,
                    limit + MonteCarloError.Rounding(result.Value)
                );
            }
        }
    }

    /// <summary>A result as it is built here, beside its value in the archive.</summary>
    /// <param name="BySeed">Its value under the pipeline's own seed, then under others.</param>
    private sealed record Rebuilt(string Key, string Stage, double Archived, List<double> BySeed)
    {
        public double Value => BySeed[0];

        // An undefined result agrees if some seed leaves it undefined too.
        public bool IsWithin(double error) =>
            BySeed.Contains(Archived)
            || (double.IsFinite(Value) && Math.Abs(Value - Archived) <= error + MonteCarloError.Rounding(Value));
    }
}
