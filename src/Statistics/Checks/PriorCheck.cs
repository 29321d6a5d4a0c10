using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// Whether the priors that the user wrote fight the data. Power-scaling finds those that sway the posterior. That may be just
/// what was meant, so only the ones that <see cref="PriorConflicts"/> then finds at odds with the data raise a warning.
/// </summary>
internal sealed class PriorCheck
{
    public const string Rule = "prior against data";

    private const int MostDraws = 1000;

    private readonly List<CheckedTerm> _terms = [];
    private readonly List<PriorConflict> _conflicts = [];

    public PriorCheck(Fit fit, List<AssignedPrior> written, PosteriorWith posteriorWith, Func<ModelPosterior, Fit?> sampleBriefly)
    {
        if (written.Count == 0)
        {
            return;
        }

        var all = fit.WholeDraws;
        var spacing = 1 + (all.Length - 1) / MostDraws;
        var draws = all.Where((_, index) => index % spacing == 0).ToArray();
        var likelihood = fit.Posterior.Likelihood.Copy();
        var gradient = new double[draws[0].Length];
        var logLikelihoods = Array.ConvertAll(draws, values => likelihood.Evaluate(values, gradient));
        _terms = written.ConvertAll(prior => new CheckedTerm(prior, fit.Posterior.Layout, draws, logLikelihoods));
        _conflicts = new PriorConflicts(fit, _terms, posteriorWith, sampleBriefly).Find();
    }

    public Table ToTable()
    {
        var table = new TableBuilder("term", "prior", "prior_sensitivity", "likelihood_sensitivity", "verdict");
        foreach (var term in _terms)
        {
            var verdict =
                _conflicts.Exists(conflict => conflict.Term == term) ? "conflict"
                : !term.IsSwayed ? "data decide"
                : term.LikelihoodSensitivity < CheckedTerm.Swaying ? "prior decides"
                : "both matter";
            table.Add(term.Name, term.Prior.Describe(), term.PriorSensitivity, term.LikelihoodSensitivity, verdict);
        }

        return table.Build();
    }

    public IEnumerable<Finding> Findings(string stage)
    {
        if (_conflicts.Count == 0)
        {
            yield break;
        }

        var cases = _conflicts.Select(Describe);
        var hints = _conflicts.Select(conflict => Hint(conflict.Term)).Distinct();
        yield return new Finding(
            Severity.Warning,
            Rule,
            $"In {stage}, a prior fights the data: {Wording.FirstFew(cases)}. Other estimates may be pulled along. "
                + $"{string.Concat(hints)}Check the prior's units, then widen it or remove it."
        );
    }

    private static string Describe(PriorConflict conflict)
    {
        var term = conflict.Term;
        var estimate = $"{term.Name} is estimated at {term.Median:G3} under {term.Prior.Describe()}";
        return double.IsNaN(conflict.WithoutPrior)
            ? $"{estimate}, far out in that prior's tail"
            : $"{estimate}, but the data alone put it near {conflict.WithoutPrior:G3}";
    }

    /// <summary>Two keys mean something else than a user of brms expects.</summary>
    private static string Hint(CheckedTerm term) =>
        (term.Key, term.Name) switch
        {
            ("coefficients", "intercept") => "The key coefficients covers the intercept too; the key b leaves it out. ",
            ("intercept", _) => "The key intercept is the value where every predictor is 0; Intercept is that at their means. ",
            _ => "",
        };
}
