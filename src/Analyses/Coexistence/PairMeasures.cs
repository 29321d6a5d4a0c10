namespace Quadrat.Analyses.Coexistence;

/// <summary>
/// The numbers that describe a pair. Areas and ratios span orders of magnitude, so they are natural logarithms.
/// </summary>
internal static class PairMeasures
{
    public static IReadOnlyList<string> Names { get; } =
    ["log_beta", "log_gamma", "log_rho", "delta", "log_niche_overlap", "log_fitness_ratio"];

    public static double[] Of(PlantPair pair)
    {
        var domain = pair.FeasibilityDomain();
        var logBeta = Math.Log(pair.Determinant == 0 ? 0 : domain.Area);
        var logGamma = Math.Log(pair.MonocultureArea);
        var delta = domain.SignedDistance(new RatePoint(pair.First.Rate, pair.Second.Rate));
        return [logBeta, logGamma, logBeta - logGamma, delta, Math.Log(pair.NicheOverlap), Math.Log(pair.FitnessRatio)];
    }
}
