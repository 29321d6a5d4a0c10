using MathNet.Numerics.Statistics;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// Looks for a peak of a non-linear model's posterior that the chains never visited. They all start near one point, so they can
/// agree with each other and still miss it. The search climbs from each coefficient with its sign turned, and from prior draws.
/// </summary>
internal sealed class MissedPeaks
{
    private const int MostStarts = 60;
    private const int MostSignsTurned = 8;

    /// <summary>
    /// The search stops at this share of the sampler's gradients, once it has tried <see cref="FewestStarts"/>.
    /// </summary>
    private const double ShareOfWork = 0.1;

    private const int FewestStarts = 12;

    /// <summary>Peaks within a factor of 100 in density are of like height.</summary>
    private const double LikeHeight = 4.6;

    /// <summary>In posterior standard deviations.</summary>
    private const double LeastDistance = 4;

    private readonly Fit _fit;
    private readonly List<SampledTerm> _terms;
    private readonly List<SampledTerm> _termsInFirstChain;

    /// <param name="priors">Those of the coefficients of the non-linear mean.</param>
    public MissedPeaks(Fit fit, List<AssignedPrior> priors)
    {
        _fit = fit;
        _terms = priors.ConvertAll(prior => SampledTerm.Of(fit, prior, fit.Run.Chains.Count));
        _termsInFirstChain = priors.ConvertAll(prior => SampledTerm.Of(fit, prior, chains: 1));
    }

    public IEnumerable<Finding> Findings(string stage, RandomStream random)
    {
        if (_terms.Count == 0)
        {
            return [];
        }

        var climber = new PeakClimber(_fit.Posterior);
        var draw = _fit.Run.Chains[0].WholeDraws[^1];
        var sampled = climber.From(draw);
        if (!sampled.IsReached)
        {
            var message = $"{stage} was not searched for other peaks, because a climb from its own draws did not level off.";
            return [new Finding(Severity.Note, "peaks not searched", message)];
        }

        if (!_fit.IsConverged && SplitChains(stage, climber, sampled) is { } split)
        {
            return [split];
        }

        var others = new List<Peak>();
        foreach (var (tried, start) in Starts(sampled.Values, random).Take(MostStarts).Index())
        {
            if (tried >= FewestStarts && climber.Gradients > ShareOfWork * _fit.Run.Gradients)
            {
                break;
            }

            var peak = climber.From(start);
            if (peak.IsReached && peak.Height > sampled.Height - LikeHeight && Unvisited(_terms, peak, sampled).Any())
            {
                others.Add(peak);
            }
        }

        return others.MaxBy(peak => peak.Height) is { } highest ? [Describe(stage, highest, sampled)] : [];
    }

    /// <summary>Chains that stay on different peaks fail to converge, for a reason that no number of draws will cure.</summary>
    private Finding? SplitChains(string stage, PeakClimber climber, Peak first)
    {
        var other = _fit
            .Run.Chains.Skip(1)
            .Select(chain => climber.From(chain.WholeDraws[^1]))
            .FirstOrDefault(peak => peak.IsReached && Unvisited(_termsInFirstChain, peak, first).Any());
        if (other is null)
        {
            return null;
        }

        Peak[] byHeight = other.Height > first.Height ? [other, first] : [first, other];
        var place = Place(_termsInFirstChain, byHeight[0], byHeight[1]);
        return new Finding(
            Severity.Warning,
            "missed peak",
            $"The chains of {stage} sit on different peaks of its posterior, which more draws will not cure. The higher has "
                + $"{place}. Rule out the peak that makes no sense with lower or upper in priors."
        );
    }

    /// <summary>
    /// The sampled peak with every sign turned, then with one at a time, and then draws of the priors without end.
    /// </summary>
    private IEnumerable<double[]> Starts(double[] sampled, RandomStream random)
    {
        var signed = _terms.Where(term => term.Prior.Bounds.Contains(-sampled[term.Index])).ToList();
        yield return With(sampled, signed, term => -sampled[term.Index]);
        foreach (var turned in signed.Take(MostSignsTurned))
        {
            yield return With(sampled, [turned], term => -sampled[term.Index]);
        }

        while (true)
        {
            yield return With(sampled, _terms, term => term.Prior.Sample(random));
        }
    }

    private static double[] With(double[] values, List<SampledTerm> terms, Func<SampledTerm, double> valueOf)
    {
        double[] changed = [.. values];
        terms.ForEach(term => changed[term.Index] = valueOf(term));
        return changed;
    }

    /// <summary>The terms in which a peak lies well beyond every draw.</summary>
    private static IEnumerable<SampledTerm> Unvisited(List<SampledTerm> terms, Peak peak, Peak sampled) =>
        terms.Where(term =>
        {
            var value = peak.Values[term.Index];
            var isOutside = value < term.Lowest - term.Sd || value > term.Highest + term.Sd;
            return isOutside && Math.Abs(value - sampled.Values[term.Index]) > LeastDistance * term.Sd;
        });

    private static string Place(List<SampledTerm> terms, Peak peak, Peak other)
    {
        var differing = Unvisited(terms, peak, other).Union(Unvisited(terms, other, peak));
        var places = differing.Select(term =>
            $"{term.Name} = {peak.Values[term.Index]:G3} instead of {other.Values[term.Index]:G3}"
        );
        return Wording.FirstFew(places, separator: ", ");
    }

    private Finding Describe(string stage, Peak other, Peak sampled)
    {
        var place = Place(_terms, other, sampled);
        return other.Height > sampled.Height + LikeHeight
            ? new Finding(
                Severity.Unreliable,
                "missed peak",
                $"{stage} sampled a minor peak of its posterior. A much higher one has {place}. "
                    + "Give those terms a start at the higher peak in priors."
            )
            : new Finding(
                Severity.Warning,
                "missed peak",
                $"The posterior of {stage} has a second peak of like height, with {place}. The estimates and their intervals "
                    + "describe only the first. If just one makes sense, rule out the other with lower or upper in priors."
            );
    }

    /// <summary>A coefficient with its prior and the spread of its draws.</summary>
    private sealed record SampledTerm(string Name, int Index, TermPrior Prior, double Lowest, double Highest, double Sd)
    {
        public static SampledTerm Of(Fit fit, AssignedPrior assigned, int chains)
        {
            var index = fit.Posterior.Layout.IndexOf(assigned.Term);
            var draws = fit.Run.Traces(index).Take(chains).SelectMany(trace => trace).ToArray();
            return new SampledTerm(assigned.Term, index, assigned.Prior, draws.Min(), draws.Max(), draws.StandardDeviation());
        }
    }
}
