using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Checks;

/// <summary>A term whose prior fights the data.</summary>
/// <param name="WithoutPrior">Where the data alone put it; NaN if that is not known.</param>
internal sealed record PriorConflict(CheckedTerm Term, double WithoutPrior);

/// <summary>The fitted model with the priors at some keys changed.</summary>
internal delegate ModelPosterior PosteriorWith(IReadOnlyList<string> keys, Func<TermPrior, TermPrior> change);

/// <summary>
/// Tells which of the priors that sway a fit also disagree with the data. The draws alone cannot: where a prior wins outright,
/// the posterior looks like that prior wherever the data are. So the priors are taken away, in the cheapest way that gives an
/// answer.
/// </summary>
/// <param name="sampleBriefly">A short run of the sampler.</param>
internal sealed class PriorConflicts(
    Fit fit,
    IReadOnlyList<CheckedTerm> terms,
    PosteriorWith posteriorWith,
    Func<ModelPosterior, Fit?> sampleBriefly
)
{
    private const double FalseAlarmRate = 0.001;

    /// <summary>A term is named only if the data put it at least this far into its prior's tail.</summary>
    private const double NamedDistance = 2.5;

    private const double LargestRhat = 1.2;

    private readonly List<CheckedTerm> _swayed = [.. terms.Where(term => term.IsSwayed)];

    private bool HasEffects => fit.Posterior.Layout.Count > fit.Posterior.Layout.Terms.Count;

    public List<PriorConflict> Find()
    {
        var conflicts = HasEffects ? ByRefitting() : [];
        if (conflicts.Count == 0)
        {
            conflicts = ByClimbing();
        }

        var farOut = _swayed
            .Except(conflicts.Select(conflict => conflict.Term))
            .Where(term => IsSurprising(Math.Pow(term.Prior.TailDistance(term.Median), 2), 1, _swayed.Count));
        return [.. conflicts, .. farOut.Select(term => new PriorConflict(term, double.NaN))];
    }

    /// <summary>Whether a chi-square is beyond chance, with the rate of false alarms shared among some tests.</summary>
    private static bool IsSurprising(double chiSquare, int degrees, int tests = 1) =>
        1 - ChiSquared.CDF(degrees, Math.Min(chiSquare, 1e6)) < FalseAlarmRate / tests;

    /// <summary>The chance that a draw from the prior is above one from the refit, or below it if that is less.</summary>
    private static double Agreement(CheckedTerm term, double[] draws)
    {
        // A short run has no draws in its far tails, so a normal stands in for it; for a scale, a normal of its logarithm.
        var isLogged = !term.IsCoefficient && draws.All(draw => draw > 0);
        var (mean, sd) = (isLogged ? Array.ConvertAll(draws, Math.Log) : draws).MeanStandardDeviation();

        // The normal is summed over a grid from −6 to 6 standard deviations.
        var scores = Enumerable.Range(-120, 241).Select(step => step / 20.0).ToArray();
        var weights = Array.ConvertAll(scores, score => Normal.PDF(0, 1, score));
        var values = scores.Select(score => isLogged ? Math.Exp(mean + sd * score) : mean + sd * score);
        var below = values.Zip(weights, (value, weight) => weight * term.Prior.Cdf(value)).Sum() / weights.Sum();
        return Math.Min(below, 1 - below);
    }

    /// <summary>
    /// Raises the priors to the power zero and climbs again. With z the estimate's distance into its prior's tail, 2 (height
    /// gained) + Σ z² is chi-square for a normal linear model whose terms do come from those priors.
    /// </summary>
    private List<PriorConflict> ByClimbing()
    {
        // Beside free group effects, the peak is a fair guide to the coefficients but not to any scale.
        string[] keys = [.. _swayed.Where(term => term.IsCoefficient || !HasEffects).Select(term => term.Key).Distinct()];
        var draw = fit.Run.Chains[0].WholeDraws[^1];
        if (keys.Length == 0 || new PeakClimber(fit.Posterior).From(draw) is not { IsReached: true } held)
        {
            return [];
        }

        var climber = new PeakClimber(posteriorWith(keys, prior => prior.Released()));
        var free = climber.From(held.Values);
        var gain = free.Height - climber.HeightAt(held.Values);
        var freed = terms.Where(term => keys.Contains(term.Key)).ToList();
        var tails = freed.Where(term => term.IsSwayed).Sum(term => Math.Pow(term.Prior.TailDistance(term.Median), 2));
        if (!free.IsReached || !double.IsFinite(gain) || !IsSurprising(2 * Math.Max(gain, 0) + tails, freed.Count))
        {
            return [];
        }

        var furthestFirst = freed.Select(term => new PriorConflict(term, term.ValueIn(free.Values))).OrderByDescending(Distance);
        return [.. furthestFirst.Where((conflict, rank) => rank == 0 || Distance(conflict) > NamedDistance)];

        static double Distance(PriorConflict conflict) => conflict.Term.Prior.TailDistance(conflict.WithoutPrior);
    }

    /// <summary>
    /// Group effects can take up what a prior denies to a coefficient, and sigma what it denies to a group's scale. Only sampling
    /// lets those scales recover. It uses the default priors, which a non-linear mean lacks.
    /// </summary>
    private List<PriorConflict> ByRefitting()
    {
        var nonLinear = terms.Where(term => term.IsInNonLinearMean).Select(term => term.Key);
        string[] keys = [.. _swayed.Select(term => term.Key).Except(nonLinear)];
        if (keys.Length == 0 || sampleBriefly(posteriorWith(keys, prior => prior.Defaulted())) is not { } refit)
        {
            return [];
        }

        var whole = refit.WholeDraws;
        var freed = terms.Where(term => keys.Contains(term.Key)).ToList();
        var conflicts = new List<PriorConflict>();
        foreach (var term in freed.Where(term => term.IsSwayed))
        {
            var hasMixed = refit.Convergence[fit.Posterior.Layout.IndexOf(term.Name)].Rhat < LargestRhat;
            var draws = Array.ConvertAll(whole, term.ValueIn);
            var median = draws.Median();
            var isFarOut = hasMixed && term.Prior.TailDistance(median) > NamedDistance;
            if (isFarOut && 2 * Agreement(term, draws) < FalseAlarmRate / freed.Count)
            {
                conflicts.Add(new PriorConflict(term, median));
            }
        }

        return conflicts;
    }
}
