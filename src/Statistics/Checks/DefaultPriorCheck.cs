using MathNet.Numerics.Statistics;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Models;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// Finds the coefficients that a default prior holds back. Those priors are vague for a change of one standard deviation in a
/// column, but in a very skewed column nearly all the rows lie within a small part of that.
/// </summary>
internal static class DefaultPriorCheck
{
    /// <summary>How far from the prior's centre an estimate must lie, in the prior's standard deviations.</summary>
    private const double LeastDistance = 1.5;

    /// <summary>How far the prior must move an estimate, in the posterior's standard deviations.</summary>
    private const double LeastPull = 0.5;

    public static IEnumerable<Finding> Findings(string stage, Fit fit)
    {
        var draws = fit.WholeDraws;
        var heldBack = fit
            .Posterior.Blocks.OfType<Coefficients>()
            .SelectMany(block => block.StandardisedByDefaultPrior(draws))
            .Where(term => IsHeldBack(term.Draws))
            .Select(term => term.Name)
            .ToList();
        if (heldBack.Count > 0)
        {
            yield return new Finding(
                Severity.Warning,
                PriorCheck.Rule,
                $"In {stage}, the default prior holds back {Wording.FirstFew(heldBack, separator: ", ")}: the data ask for a "
                    + "larger effect than it allows. If a predictor is very skewed, as sizes often are, use its logarithm. "
                    + "If it separates the outcomes completely, the data set no limit. Otherwise give wider priors of your "
                    + "own, to the intercept too."
            );
        }
    }

    /// <summary>
    /// Raising a standard normal prior to a power moves a posterior of mean m and standard deviation s at the rate m s², which
    /// is m s of its own standard deviations.
    /// </summary>
    private static bool IsHeldBack(double[] standardised)
    {
        var distance = Math.Abs(standardised.Mean());
        return distance > LeastDistance && distance * standardised.StandardDeviation() > LeastPull;
    }
}
