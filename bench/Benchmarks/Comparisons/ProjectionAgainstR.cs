namespace Quadrat.Benchmarks.Comparisons;

/// <summary>CPU seconds for one draw's 24 stochastic runs at the paper profile's mesh.</summary>
internal static class ProjectionAgainstR
{
    private const int Mesh = 500;

    /// <summary>The paper profile runs 100 draws, each with its own and with synchronous years.</summary>
    private const int SetsOf24Runs = 100 * 2;

    private static readonly string[] WithYears = ["growth", "survival", "flowering", "buds", "viability", "turnover"];
    private static readonly string[] Constant =
    [
        "seeds",
        "fruit_survival",
        "germination1",
        "germination2",
        "seedling_survival",
        "recruits",
    ];

    public static IEnumerable<string> Run(Bench bench)
    {
        bench.InitPublished("cholla");
        yield return $"whole pipeline, paper profile: {bench.Quadrat("run", "--profile", "paper")}";

        var own =
            bench.Quadrat("run", "cholla/projection", "--profile", "paper", "--force", "--jobs", "1").CpuSeconds / SetsOf24Runs;
        string[] values =
        [
            "SELECT 'mesh' AS model, '' AS level, 'min' AS term, min(size) AS mean FROM cholla_plants",
            "SELECT 'mesh', '', 'max', max(size) FROM cholla_plants",
            .. WithYears.Concat(Constant).Select(model => $"SELECT '{model}', '', term, mean FROM cholla_fit_{model}"),
            .. WithYears.Select(model =>
                $"SELECT '{model}', level, term, mean FROM cholla_fit_{model}_effects WHERE \"group\" LIKE 'year%'"
            ),
        ];
        File.WriteAllText(bench.PathOf("values.csv"), bench.Quadrat("query", string.Join(" UNION ALL ", values)).Output);
        var peer = Timed.Numbers(
            bench.Run("env", "OPENBLAS_NUM_THREADS=1", "Rscript", Bench.Peer("project.R"), "values.csv", $"{Mesh}").Output
        );
        yield return $"24 runs: Quadrat {own:0.000} CPU s (with its other analyses), R {peer[0]:0.00}: {peer[0] / own:0} times";
        yield return $"stochastic growth with all ants: Quadrat {bench.Result("lambda_s.release.all"):0.0000}, R at the mean {peer[1]:0.0000}";
    }
}
