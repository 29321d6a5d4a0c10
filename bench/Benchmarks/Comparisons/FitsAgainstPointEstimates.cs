namespace Quadrat.Benchmarks.Comparisons;

/// <summary>
/// A converged posterior beside the point estimate of glmmTMB or mgcv, in CPU seconds. Quadrat's time is its whole process with
/// default settings, from the CSV file to the report. The peer's is its fitting call alone.
/// </summary>
internal static class FitsAgainstPointEstimates
{
    private const string Rows = "data/raw/model/rows.csv";

    /// <summary>Anything quicker is run three times, for the median.</summary>
    private const double LongRun = 8;

    public static IEnumerable<string> Run(Bench bench, PeerModel model)
    {
        var own = Fit(bench, model);
        var call = model.PeerCall.Replace("FORMULA", model.Formulas[0]);
        var peer = Repeated(() =>
        {
            var run = bench.Run("Rscript", Bench.Peer("point_estimate.R"), Rows, string.Join(',', model.Factors), call);
            return run with { CpuSeconds = Timed.Numbers(run.Output)[0] };
        });
        var aim = model.AllowedRatio * peer.CpuSeconds + 2;
        yield return $"Quadrat {own.CpuSeconds:0.0} CPU s, {call[..call.IndexOf('(')]} {peer.CpuSeconds:0.0}: "
            + $"{(own.CpuSeconds <= aim ? "within" : "over")} the aim of {aim:0.0}";
        yield return $"{Mixing(bench)}; {own.PeakMegabytes:0} MB";
    }

    /// <summary>Writes the rows and a pipeline that fits them, and runs it from nothing.</summary>
    public static Timed Fit(Bench bench, PeerModel model)
    {
        Directory.CreateDirectory(bench.PathOf("data/raw/model"));
        Directory.CreateDirectory(bench.PathOf("pipelines"));
        model.WriteRows(bench, bench.PathOf(Rows));
        File.WriteAllText(bench.PathOf("pipelines/model.toml"), Pipeline(model));
        return Repeated(() =>
        {
            Directory.CreateDirectory(bench.PathOf("data/derived"));
            bench.Reset();
            return bench.Quadrat("run", "--jobs", "1");
        });
    }

    public static string Mixing(Bench bench)
    {
        double Diagnostic(string column) => bench.Number($"SELECT {column} FROM model_fit_timed_diagnostics");
        return $"{Diagnostic("rows"):N0} rows; R-hat {Diagnostic("rhat"):0.000}, ESS {Diagnostic("min(ess_bulk, ess_tail)"):0}, "
            + $"{Diagnostic("gradients"):N0} gradients";
    }

    private static Timed Repeated(Func<Timed> run)
    {
        var first = run();
        return first.CpuSeconds > LongRun ? first : new[] { first, run(), run() }.OrderBy(timed => timed.CpuSeconds).ElementAt(1);
    }

    private static string Pipeline(PeerModel model) =>
        $$"""
            format = 1

            [stage.rows]
            kind = "ingest"
            files = "rows.csv"

            [stage.rows.columns]
            {{string.Join('\n', model.Factors.Select(name => $"{name} = {{ type = \"text\" }}"))}}
            {{string.Join('\n', model.Numbers.Select(name => $"{name} = {{ type = \"real\" }}"))}}

            [stage.fit-timed]
            kind = "fit"
            data = "rows"
            family = "{{model.Family}}"
            formula = [{{string.Join(", ", model.Formulas.Select(formula => $"\"{formula}\""))}}]
            """;
}
