using MathNet.Numerics.Statistics;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// How much a term's posterior depends on one factor f of the density, the prior or the likelihood (Kallioinen, Paananen, Bürkner
/// and Vehtari 2023). With f raised to a power α, d E[g] / dα = Cov(g, log f) at α = 1, so the draws at hand are enough.
/// </summary>
internal static class PowerScaling
{
    /// <summary>
    /// The shift of the mean and the change of the standard deviation, both in standard deviations, combined as a distance.
    /// A normal factor that alone decides the posterior gives 0.5, and one that does not matter gives 0.
    /// </summary>
    public static double Sensitivity(double[] draws, double[] logFactor)
    {
        var (mean, sd) = draws.MeanStandardDeviation();
        var standardised = Array.ConvertAll(draws, draw => (draw - mean) / sd);
        var shift = ArrayStatistics.Covariance(standardised, logFactor);
        var widening = ArrayStatistics.Covariance(Array.ConvertAll(standardised, z => z * z), logFactor) / 2;
        return double.Hypot(shift, widening);
    }
}
