using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>Weight × ln P(range) at a position: a censored row adds one, and a truncated row takes one away.</summary>
internal readonly record struct RangeTerm(int Position, ResponseRange Range, double Trials, double Weight);

/// <summary>
/// Adds range terms to a family's likelihood. A range with one end is a tail, and one with two is the difference between
/// a near tail and a far one. It holds working memory.
/// </summary>
internal sealed class RangeLikelihood
{
    private readonly Family _family;
    private readonly LikelihoodKernel _exact;

    /// <summary>Those with two ends come first, so that each has the same place in both sets of tails.</summary>
    private readonly RangeTerm[] _terms;
    private readonly int _twoEnded;

    /// <summary>At each term's first end, and at the second of those with two.</summary>
    private readonly Tails _first;
    private readonly Tails _second;

    /// <param name="exact">The likelihood of the rows that were seen exactly.</param>
    public RangeLikelihood(Family family, LikelihoodKernel exact, IReadOnlyList<RangeTerm> terms)
    {
        _family = family;
        _exact = exact;
        _terms = [.. terms.OrderBy(term => !HasTwoEnds(term))];
        _twoEnded = terms.Count(HasTwoEnds);
        var trials = Array.ConvertAll(_terms, term => term.Trials);
        var firstEnds = Array.ConvertAll(_terms, term =>
            double.IsFinite(term.Range.After) ? term.Range.After : term.Range.Through
        );
        _first = new Tails(1 + family.Parameters.Count, firstEnds, trials);
        _second = new Tails(1 + family.Parameters.Count, [.. _terms.Take(_twoEnded).Select(term => term.Range.Through)], trials);
        for (var place = _twoEnded; place < _terms.Length; place++)
        {
            _first.Sides[place] = double.IsFinite(_terms[place].Range.After) ? Tails.Upper : Tails.Lower;
        }
    }

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(double[][] predictors)
    {
        if (_twoEnded > 0)
        {
            ChooseSides(predictors);
            Fill(_second, _twoEnded, predictors);
        }

        Fill(_first, _terms.Length, predictors);
        var total = _exact(predictors);
        for (var place = 0; place < _twoEnded; place++)
        {
            var isUpper = _first.Sides[place] == Tails.Upper;
            var near = isUpper ? _first : _second;
            var far = isUpper ? _second : _first;
            var rest = 1 - Math.Exp(far.Logs[place] - near.Logs[place]);
            var weight = _terms[place].Weight;
            total += weight * (near.Logs[place] + Math.Log(rest));
            AddSlopes(near, place, weight / rest, predictors);

            // A far tail that is empty has no slope worth the name.
            if (rest < 1)
            {
                AddSlopes(far, place, weight - weight / rest, predictors);
            }
        }

        for (var place = _twoEnded; place < _terms.Length; place++)
        {
            total += _terms[place].Weight * _first.Logs[place];
            AddSlopes(_first, place, _terms[place].Weight, predictors);
        }

        // A range whose chance underflows must not, when it is taken away, pass for a perfect fit.
        return double.IsPositiveInfinity(total) ? double.NaN : total;
    }

    private static bool HasTwoEnds(RangeTerm term) => double.IsFinite(term.Range.After) && double.IsFinite(term.Range.Through);

    /// <summary>Upper tails keep more digits where a range starts above the median.</summary>
    private void ChooseSides(double[][] predictors)
    {
        _first.Sides.AsSpan(0, _twoEnded).Fill(Tails.Lower);
        Fill(_first, _terms.Length, predictors);
        for (var place = 0; place < _twoEnded; place++)
        {
            _first.Sides[place] = _first.Logs[place] > Math.Log(0.5) ? Tails.Upper : Tails.Lower;
            _second.Sides[place] = _first.Sides[place];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Fill(Tails tails, int count, double[][] predictors)
    {
        for (var k = 0; k < predictors.Length; k++)
        {
            var from = predictors[k];
            var to = tails.Predictors[k];
            for (var place = 0; place < to.Length; place++)
            {
                to[place] = from[_terms[Math.Min(place, count - 1)].Position];
            }
        }

        _family.LogTails(tails);
    }

    [MethodImpl(Lanes.Inline)]
    private void AddSlopes(Tails tails, int place, double factor, double[][] predictors)
    {
        for (var k = 0; k < predictors.Length; k++)
        {
            predictors[k][_terms[place].Position] += factor * tails.Predictors[k][place];
        }
    }
}
