namespace Quadrat.Benchmarks.Comparisons;

/// <summary>Least bulk ESS a CPU second. Quadrat's time is its whole process; brms' is warm-up and sampling alone.</summary>
internal static class FitsAgainstBrms
{
    /// <summary>ESS a second does not depend on the number of chains, and brms' usual four would double the wait.</summary>
    private const int PeerChains = 2;

    public static IEnumerable<string> Run(Bench bench, string model)
    {
        bench.InitPublished("cholla");
        bench.Quadrat("check");
        bench.Quadrat("export");
        var own = Timed.Median(3, () => bench.Quadrat("run", $"cholla/fit-{model}", "--force", "--jobs", "1"));
        var ess = bench.Result($"diagnostics.{model}.ess_bulk");
        var peer = Timed.Numbers(
            bench.Run("Rscript", Bench.Peer("fit_brms.R"), $"exports/cholla/data/{model}.csv", model, $"{PeerChains}").Output
        );
        var ownRate = ess / own.CpuSeconds;
        var peerRate = peer[0] / peer[1];
        yield return $"Quadrat {ownRate:0} ESS/s ({ess:0} in {own.CpuSeconds:0.0} s), "
            + $"brms {peerRate:0.00} ({peer[0]:0} in {peer[1]:0} s): {ownRate / peerRate:0} times";
    }
}
