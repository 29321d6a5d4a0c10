using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// Whether the priors that the user wrote fight the data. Power-scaling finds the priors that sway the posterior. That alone is no
/// fault, so their power is then taken to zero, and the density is climbed again. With z the estimate's distance into its prior's
/// tail, 2 (height gained) + Σ z² is chi-square for a normal linear model whose terms do come from those priors.
/// </summary>
internal sealed class PriorCheck
{
    public const string Rule = "prior against data";

    /// <summary>A prior that weighs as much as the data has this sensitivity.</summary>
    private const double Swaying = 0.25;

    private const double FalseAlarmRate = 0.001;
    private const int MostDraws = 1000;

    /// <summary>Of the terms in a conflict, those at least this far into their prior's tail are named.</summary>
    private const double NamedDistance = 2.5;

    private readonly List<CheckedTerm> _terms = [];
    private readonly List<(CheckedTerm Term, double WithoutPrior)> _conflicts = [];

    /// <param name="without">Builds the same posterior with the priors at some keys raised to the power zero.</param>
    public PriorCheck(Fit fit, IReadOnlyList<AssignedPrior> written, Func<IReadOnlyList<string>, ModelPosterior> without)
    {
        if (written.Count == 0)
        {
            return;
        }

        var all = fit.Run.Chains.SelectMany(chain => chain.WholeDraws).ToList();
        var draws = all.Chunk(1 + (all.Count - 1) / MostDraws).Select(near => near[0]).ToArray();
        var likelihood = fit.Posterior.Likelihood.Copy();
        var gradient = new double[draws[0].Length];
        var logLikelihoods = Array.ConvertAll(draws, values => likelihood.Evaluate(values, gradient));
        _terms.AddRange(written.Select(prior => new CheckedTerm(prior, fit.Posterior.Layout, draws, logLikelihoods)));
        FindConflicts(fit.Posterior, draws[^1], without);
    }

    public Table ToTable()
    {
        var table = new TableBuilder("term", "prior", "prior_sensitivity", "likelihood_sensitivity", "verdict");
        foreach (var term in _terms)
        {
            var verdict =
                _conflicts.Exists(conflict => conflict.Term == term) ? "conflict"
                : !term.IsSwayed ? "data decide"
                : term.LikelihoodSensitivity < Swaying ? "prior decides"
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

        var cases = _conflicts.Select(conflict =>
            $"{conflict.Term.Name} is estimated at {conflict.Term.Median:G3} under {conflict.Term.Prior.Describe()}, "
            + (
                double.IsNaN(conflict.WithoutPrior)
                    ? "far out in that prior's tail"
                    : $"but the data alone put it near {conflict.WithoutPrior:G3}"
            )
        );
        var hints = _conflicts.Select(conflict => Hint(conflict.Term)).Distinct();
        yield return new Finding(
            Severity.Warning,
            Rule,
            $"In {stage}, a prior fights the data: {Wording.FirstFew(cases)}. Other estimates may be pulled along. "
                + $"{string.Concat(hints)}Check the prior's units, then widen it or remove it."
        );
    }

    private static string Hint(CheckedTerm term) =>
        (term.Key, term.Name) switch
        {
            ("coefficients", "intercept") => "The key coefficients covers the intercept too; the key b leaves it out. ",
            ("intercept", _) => "The key intercept is the value where every predictor is 0; Intercept is that at their means. ",
            _ => "",
        };

    private static bool IsSurprising(double chiSquare, int degrees, int tests = 1) =>
        1 - ChiSquared.CDF(degrees, Math.Min(chiSquare, 1e6)) < FalseAlarmRate / tests;

    private void FindConflicts(ModelPosterior posterior, double[] draw, Func<IReadOnlyList<string>, ModelPosterior> without)
    {
        // Beside free group effects, the peak is a fair guide to the coefficients but not to any scale.
        var hasEffects = posterior.Layout.Count > posterior.Layout.Terms.Count;
        var swayed = _terms.FindAll(term => term.IsSwayed);
        string[] keys = [.. swayed.Where(term => term.IsCoefficient || !hasEffects).Select(term => term.Key).Distinct()];
        var freed = _terms.FindAll(term => keys.Contains(term.Key));
        if (keys.Length > 0 && Release(posterior, without(keys), draw) is var (gain, values))
        {
            var tails = freed.Where(term => term.IsSwayed).Sum(term => Math.Pow(term.Prior.TailDistance(term.Median), 2));
            if (IsSurprising(2 * gain + tails, freed.Count))
            {
                var furthestFirst = freed.OrderByDescending(term => term.Prior.TailDistance(term.ValueIn(values)));
                var named = furthestFirst.Where((term, rank) =>
                    rank == 0 || term.Prior.TailDistance(term.ValueIn(values)) > NamedDistance
                );
                _conflicts.AddRange(named.Select(term => (term, term.ValueIn(values))));
            }
        }

        foreach (var term in swayed.Except(_conflicts.ConvertAll(conflict => conflict.Term)))
        {
            if (IsSurprising(Math.Pow(term.Prior.TailDistance(term.Median), 2), 1, swayed.Count))
            {
                _conflicts.Add((term, double.NaN));
            }
        }
    }

    /// <summary>How much higher the density climbs once the priors are gone, and where; null if a climb did not level off.</summary>
    private static (double Gain, double[] Values)? Release(ModelPosterior posterior, ModelPosterior released, double[] draw)
    {
        var bound = new PeakClimber(posterior).From(draw);
        if (!bound.IsReached)
        {
            return null;
        }

        var climber = new PeakClimber(released);
        var free = climber.From(bound.Values);
        var gain = free.Height - climber.HeightAt(bound.Values);
        return free.IsReached && double.IsFinite(gain) ? (Math.Max(gain, 0), free.Values) : null;
    }

    /// <summary>A term with a prior that the user wrote, and how much that prior and the data each sway it.</summary>
    private sealed class CheckedTerm
    {
        private readonly AssignedPrior _assigned;
        private readonly (int Index, double Weight)[] _parts;

        public CheckedTerm(AssignedPrior assigned, ValueLayout layout, double[][] draws, double[] logLikelihoods)
        {
            _assigned = assigned;
            _parts = [.. assigned.Parts.Select(part => (layout.IndexOf(part.Term), part.Weight))];
            IsCoefficient = layout.RoleOf(Name) == TermRole.Coefficient;
            var values = Array.ConvertAll(draws, ValueIn);
            var logPriors = Array.ConvertAll(values, value => Prior.Distribution!.At(value).LogDensity);
            Median = values.Median();
            PriorSensitivity = PowerScaling.Sensitivity(values, logPriors);
            LikelihoodSensitivity = PowerScaling.Sensitivity(values, logLikelihoods);

            // No power changes a uniform prior, which acts only through its ends.
            var reach = 2 * values.StandardDeviation();
            var isAtEnd = !Prior.Bounds.Contains(Median - reach) || !Prior.Bounds.Contains(Median + reach);
            IsSwayed = Prior.Distribution!.Name == Priors.Prior.Uniform ? isAtEnd : PriorSensitivity >= Swaying;
        }

        public string Name => _assigned.Term;

        public string Key => _assigned.Key!;

        public TermPrior Prior => _assigned.Prior;

        public bool IsCoefficient { get; }

        public double Median { get; }

        public double PriorSensitivity { get; }

        public double LikelihoodSensitivity { get; }

        public bool IsSwayed { get; }

        public double ValueIn(double[] values) => _assigned.Shift + _parts.Sum(part => part.Weight * values[part.Index]);
    }
}
