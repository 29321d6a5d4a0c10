using MathNet.Numerics.RootFinding;
using Quadrat.Statistics.Likelihood;

namespace Quadrat.Analyses.Spread;

/// <summary>Estimates the diffusion coefficient D, a day, from dispersal trials.</summary>
internal static class DiffusionFit
{
    private const double SmallestSpread = 1e-9;
    private const double BracketFactor = 4;

    // Above this the two likelihoods agree, and differences of log-gamma functions are rounding error.
    private const double LargestConcentration = 1e7;

    /// <summary>
    /// The root of the multinomial score: 0 if nothing moved, and NaN if the counts are as even as any D could make them.
    /// </summary>
    public static double Multinomial(IEnumerable<DispersalTrial> trials)
    {
        var pooled = DispersalTrial.Pool(trials);
        var largest = pooled.Max(trial => DiffusionKernel.EvenSpread(trial.Counts.Length) / trial.Days) / BracketFactor;
        var smallest = SmallestSpread / pooled.Max(trial => trial.Days);
        if (Score(Math.Log(smallest)) <= 0)
        {
            return 0;
        }

        // The score falls through zero at the estimate, so a bracket moves up until it has.
        var low = smallest;
        var high = 1e7 * smallest;
        while (low < largest)
        {
            high = Math.Min(high, largest);
            if (Score(Math.Log(high)) < 0)
            {
                return Math.Exp(Brent.FindRoot(Score, Math.Log(low), Math.Log(high), accuracy: 1e-9, maxIterations: 200));
            }

            low = high;
            high *= BracketFactor;
        }

        return double.NaN;

        // On the log scale and for each individual, so that one accuracy suits every data set.
        double Score(double logDiffusion) =>
            Math.Exp(logDiffusion) * pooled.Sum(trial => trial.Score(Math.Exp(logDiffusion))) / pooled.Sum(trial => trial.Total);
    }

    /// <summary>Estimates D and the concentration, which is small when landscapes differ by more than chance.</summary>
    public static LikelihoodFit DirichletMultinomial(IReadOnlyList<DispersalTrial> trials, double start) =>
        MaximumLikelihood.Fit(
            p => trials.Sum(trial => trial.DirichletMultinomialLogLikelihood(p[0], Math.Min(p[1], LargestConcentration))),
            [FreeParameter.Positive("diffusion", start), FreeParameter.Positive("concentration", 50)]
        );
}
