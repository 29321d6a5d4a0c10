namespace Quadrat.Analyses.TypingErrors;

/// <summary>
/// log₁₀ of the Bayes factor for a typing error against a true value. Errors of prediction have Student's distribution, since
/// real plants break and sprout. Half of typing errors are taken to be tenfold, as from a slipped point or a lost or doubled
/// digit, a tenth a hundredfold, as from metres for centimetres, and the rest of any size up to a thousandfold.
/// </summary>
internal static class SlipEvidence
{
    /// <param name="error">In standard deviations of such errors, on the log scale.</param>
    /// <param name="tenfold">The size of a tenfold slip in the same units.</param>
    public static double Of(double error, double tenfold)
    {
        double EitherWay(double slip) => (Density(error - slip) + Density(error + slip)) / 2;

        // A thousandfold either way spans six tenfolds, over which the remaining errors are uniform.
        var ofAnySize = 0.4 / (6 * tenfold);
        var ifMistyped = 0.5 * EitherWay(tenfold) + 0.1 * EitherWay(2 * tenfold) + ofAnySize;
        return Math.Log10(ifMistyped / Density(error));
    }

    // Student's t with 4 degrees of freedom.
    private static double Density(double z) => 0.375 * Math.Pow(1 + z * z / 4, -2.5);
}
