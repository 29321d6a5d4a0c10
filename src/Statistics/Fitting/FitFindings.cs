using Quadrat.Core.Problems;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Fitting;

/// <summary>What a reader should know before trusting a fit.</summary>
internal static class FitFindings
{
    private const int MostListed = 5;

    public static IEnumerable<Finding> OfModel(string stage, ModelRows rows, ModelPriors priors, ModelPosterior posterior)
    {
        if (rows.DroppedCount > 0)
        {
            yield return new Finding(
                Severity.Note,
                "rows dropped",
                $"{stage} used {rows.Used.RowCount} rows and dropped {rows.DroppedCount}: {rows.Reasons}."
            );
        }

        if (priors.Guessed.Count > 0)
        {
            yield return new Finding(
                Severity.Warning,
                "default prior",
                $"{stage} gives normal(0, 10) to {Listed(priors.Guessed)}, which may not suit their units. Set them in priors."
            );
        }

        if (posterior.Blocks.OfType<Coefficients>().SelectMany(block => block.Unidentified).ToList() is [_, ..] terms)
        {
            yield return new Finding(
                Severity.Warning,
                "unidentified term",
                $"In {stage}, the data cannot tell {Listed(terms)} from zero or from earlier terms, so the prior decides. "
                    + "Simplify the formula, or do not read those terms."
            );
        }
    }

    public static IEnumerable<Finding> OfSampling(string stage, Fit fit)
    {
        if (fit.Misses.ToList() is [_, ..] misses)
        {
            yield return new Finding(
                Severity.Unreliable,
                "not converged",
                $"{stage} did not converge in {fit.Run.Length} draws a chain: {Listed(misses)}. "
                    + "Raise warmup or max_draws, tighten the priors, or simplify the model."
            );
        }

        if (fit.Run.Divergences > 0)
        {
            var isSerious = fit.DivergentShare > ConvergenceCriteria.MostDivergent;
            yield return new Finding(
                isSerious ? Severity.Unreliable : Severity.Note,
                "divergences",
                $"In {stage}, {fit.Run.Divergences} draws ({100 * fit.DivergentShare:G2}%) diverged."
                    + (isSerious ? " Part of the posterior may be missed. Raise target_acceptance, or bound the terms." : "")
            );
        }
    }

    private static string Listed(IEnumerable<string> items) => Wording.FirstFew(items, MostListed, ", ");
}
