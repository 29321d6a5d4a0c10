using MathNet.Numerics;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>The part of the standard normal distribution that lies above a bound, however far out that is.</summary>
internal static class TruncatedNormal
{
    // Beyond this the tail's chance nears underflow, and asymptotic series are used.
    private const double Far = 30;

    public static double LogChance(double bound) =>
        bound < Far
            ? Math.Log(SpecialFunctions.Erfc(bound / Constants.Sqrt2) / 2)
            : LogDensity(bound) - Math.Log(bound + MeanExcess(bound));

    /// <summary>The tail's mean less the bound. The mean itself is the hazard at the bound.</summary>
    public static double MeanExcess(double bound) =>
        bound < Far
            ? Math.Exp(LogDensity(bound) - LogChance(bound)) - bound
            : 1 / bound - 2 / Math.Pow(bound, 3) + 10 / Math.Pow(bound, 5);

    public static double Variance(double bound) =>
        bound < Far ? 1 - MeanExcess(bound) * (bound + MeanExcess(bound)) : 1 / Math.Pow(bound, 2) - 6 / Math.Pow(bound, 4);

    /// <summary>The value that a given share of the tail lies above.</summary>
    /// <param name="logChance">The result of <see cref="LogChance"/> at the bound.</param>
    public static double Draw(double bound, double logChance, double share) =>
        bound < Far
            ? Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * share * Math.Exp(logChance))
            : Math.Sqrt(bound * bound - 2 * Math.Log(share));

    private static double LogDensity(double x) => -x * x / 2 - Constants.LogSqrt2Pi;
}
