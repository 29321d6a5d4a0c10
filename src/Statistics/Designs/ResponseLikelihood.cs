using Quadrat.Core.Tables;
using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Designs;

/// <summary>A family's likelihood for some rows, with their weights, censoring, truncation and known errors.</summary>
public sealed class ResponseLikelihood
{
    private readonly Family _family;
    private readonly LikelihoodKernel _exact;
    private readonly List<RangeTerm> _ranges;
    private readonly double[]? _errors;
    private readonly bool _hasSigma;

    /// <param name="positionOfRow">Where each row falls in the columns of predictors.</param>
    /// <param name="positions">The length of those columns, which is a whole number of vectors.</param>
    public ResponseLikelihood(ModelDesign design, Table rows, int[] positionOfRow, int positions)
    {
        _family = design.Family;
        var observed = design.Observed(rows);
        Observations = new Observations(
            Array.ConvertAll(observed, row => row.Value),
            design.Formula.Trials.Over(rows),
            Array.ConvertAll(observed, row => row.Weight),
            positionOfRow,
            positions,
            design.Constants
        );
        var limits = design.Limits(rows);
        var exact = Observations.Where(row => !observed[row].IsCensored);

        // Counts that only lack their zeros have a quicker way than tails.
        var withoutZeros = new ResponseRange(0, double.PositiveInfinity);
        var lacksOnlyZeros = limits.All(withoutZeros.Equals) && !observed.Any(row => row.IsCensored);
        if (lacksOnlyZeros && _family is CountFamily { HasTrials: false } counts)
        {
            _exact = new ZeroTruncatedFamily(counts).Likelihood(exact);
            _ranges = [];
        }
        else
        {
            _exact = _family.Likelihood(exact);
            _ranges = RangeTerms(observed, limits);
        }

        if (design.Formula.Additions.StandardError?.Over(rows) is { } errors)
        {
            // A position without rows still needs a scale above zero.
            _errors = [.. Observations.Shared(row => errors[row]).Zip(Observations.Counts(), (error, n) => n > 0 ? error : 1)];
            _hasSigma = design.Formula.Additions.HasSigma;
        }
    }

    internal Observations Observations { get; }

    /// <summary>A kernel may hold working memory, so each thread needs its own.</summary>
    public LikelihoodKernel NewKernel()
    {
        var kernel = _ranges.Count > 0 ? new RangeLikelihood(_family, _exact, _ranges).Evaluate : _exact;
        return _errors is null ? kernel : new KnownErrors(kernel, _errors, _hasSigma).Evaluate;
    }

    /// <summary>Rows with the same range at the same position make one term.</summary>
    private List<RangeTerm> RangeTerms(Observation[] observed, ResponseRange[] limits)
    {
        var weights = new OrderedDictionary<RangeTerm, double>();
        foreach (var row in Observations.Rows)
        {
            // A censored row adds ln P(its range), and truncation takes away ln P(the limits).
            Add(row, observed[row].Censored?.Within(limits[row]) ?? ResponseRange.All, observed[row].Weight);
            Add(row, limits[row], -observed[row].Weight);
        }

        return [.. weights.Select(term => term.Key with { Weight = term.Value })];

        void Add(int row, ResponseRange range, double weight)
        {
            if (range != ResponseRange.All)
            {
                var term = new RangeTerm(Observations.PositionOfRow[row], range, Observations.Trials[row], Weight: 0);
                weights[term] = weights.GetValueOrDefault(term) + weight;
            }
        }
    }
}
