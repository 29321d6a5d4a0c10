namespace Quadrat.Analyses.Coexistence;

/// <summary>
/// One species with known parameters from one year to the next: N′/N = 1 − turnover + turnover × η / suppression.
/// Each thread needs its own.
/// </summary>
/// <param name="predictors">The values of the curve's predictors.</param>
internal sealed class YearlyGrowth(CrowdingCurve curve, double turnover, double eta, IEnumerable<double> predictors)
{
    private const int SettlingYears = 200;
    private const int FewestYears = 1000;
    private const int MostYears = 20_000;
    private const double SameLogPlants = 1e-6;
    private const double NearLogPlants = 0.05;

    private readonly double[] _inputs = [0, .. predictors];
    private readonly double _logEta = Math.Log(eta);

    /// <summary>The logarithm of the factor by which a crowding Σ α n divides fecundity.</summary>
    public double LogSuppression(double crowding) => curve.LogFactor(crowding, _inputs);

    /// <summary>ln(N′/N) at a crowding.</summary>
    public double LogRate(double crowding)
    {
        var logReplacement = _logEta - LogSuppression(crowding);
        return turnover == 1 ? logReplacement : Math.Log(1 - turnover + turnover * Math.Exp(logReplacement));
    }

    /// <summary>
    /// The mean of ln(N′/N) when rare, over the years of a resident that cycles. The mean runs until the resident is back
    /// where it was, exactly in a regular cycle and nearly in a chaotic one, so that no part of a cycle is left over.
    /// </summary>
    /// <param name="effect">The resident's α on this species.</param>
    public double InvasionOverCycles(double effect, Competitor resident, YearlyGrowth residentGrowth)
    {
        var logPlants = Math.Log(0.9 * resident.PlantsAlone);
        for (var year = 0; year < SettlingYears; year++)
        {
            logPlants += residentGrowth.LogRate(resident.OwnAlpha * Math.Exp(logPlants));
        }

        var start = logPlants;
        var total = 0.0;
        for (var years = 1; ; years++)
        {
            var plants = Math.Exp(logPlants);
            total += LogRate(effect * plants);
            logPlants += residentGrowth.LogRate(resident.OwnAlpha * plants);
            var isBack = Math.Abs(logPlants - start) < (years < FewestYears ? SameLogPlants : NearLogPlants);
            if (isBack || years == MostYears)
            {
                return total / years;
            }

            if (double.IsNegativeInfinity(logPlants))
            {
                // The resident overshot so far that it left no seed.
                return LogRate(0);
            }
        }
    }
}
