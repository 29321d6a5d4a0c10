using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// Randomised quantile residuals (Dunn and Smyth 1996) under one posterior draw. If the model is right, they are independent
/// standard normals however few the rows or many the group effects (Johnson 2007), which residuals at the posterior mean are not.
/// </summary>
internal sealed class ResidualDraw
{
    /// <summary>Residuals are cut off here, so that one wild row does not decide a test.</summary>
    public const double Furthest = 5;

    private static readonly double SmallestTail = Normal.CDF(0, 1, -Furthest);

    /// <param name="countsZeros">Whether the response is a count that can be zero.</param>
    public ResidualDraw(
        Distributions distributions,
        Observation[] observed,
        double[] trials,
        bool countsZeros,
        RandomStream random
    )
    {
        Residuals = new double[observed.Length];
        Fitted = new double[observed.Length];
        Errors = new double[observed.Length];
        for (var row = 0; row < observed.Length; row++)
        {
            var (below, through) = distributions.CdfRange(row, observed[row]);
            var quantile = below + random.NextDouble() * (through - below);
            Residuals[row] = NormalScore(quantile);
            Fitted[row] = distributions.Mean(row);
            Errors[row] = observed[row].Value - Fitted[row] * trials[row];
            if (countsZeros)
            {
                var chance = distributions.Probability(row, 0);
                ExpectedZeros += chance;
                VarianceOfZeros += chance * (1 - chance);
                if (observed[row].Value > 0)
                {
                    ResidualsAboveZero.Add(NormalScore(chance < 1 ? (quantile - chance) / (1 - chance) : 1));
                }
            }
        }
    }

    public double[] Residuals { get; }

    /// <summary>The mean response; with trials, the probability for each.</summary>
    public double[] Fitted { get; }

    /// <summary>The response minus its mean.</summary>
    public double[] Errors { get; }

    public double ExpectedZeros { get; }

    public double VarianceOfZeros { get; }

    /// <summary>The residuals of the counts above zero, given that they are above zero.</summary>
    public List<double> ResidualsAboveZero { get; } = [];

    private static double NormalScore(double quantile) =>
        Normal.InvCDF(0, 1, Math.Clamp(quantile, SmallestTail, 1 - SmallestTail));
}
