using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Rates;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>
/// The value of every term in one draw, each computed on first use. It starts as the typical year at zero density. A variation on
/// it computes only the terms that its change reaches, and reads the rest from what it varies.
/// </summary>
internal sealed class RateValues
{
    private readonly List<ArrivalSizes> _arrivals = [];
    private readonly Func<RateTerm, bool> _isChanged = _ => true;

    // By the term's number, so all the terms must be of one graph.
    private object?[] _values = [];

    public RateValues(int draw)
    {
        Draw = draw;
        Typical = this;
    }

    private RateValues(RateValues varied, Func<RateTerm, bool> isChanged)
    {
        _isChanged = isChanged;
        Varied = varied;
        Typical = varied.Typical;
        Draw = varied.Draw;
        Year = varied.Year;
        Population = varied.Population;
    }

    public int Draw { get; }

    public Year Year { get; private init; }

    /// <summary>Null at zero density.</summary>
    public double[]? Population { get; private init; }

    /// <summary>Whether every state has the mean of the states' year effects.</summary>
    public bool IsSynchronous { get; private init; }

    /// <summary>Whether a rate is scaled for a derivative, which may take it a little outside its bounds.</summary>
    public bool IsNudged => Nudge.Rate is not null;

    public RateValues Typical { get; }

    /// <summary>What this is a variation on.</summary>
    public RateValues? Varied { get; }

    public long MatrixBytes => _arrivals.Sum(sizes => sizes.MatrixBytes);

    /// <summary>The year and the density in words, for a message; empty for the typical year at zero density.</summary>
    public string Circumstances =>
        (Year == Year.Typical ? "" : $" in {Year.Label}")
        + (Population is null ? "" : $" among {Population.Sum():G4} individuals");

    private (string? Rate, double Factor) Nudge { get; init; }

    public object this[RateTerm term]
    {
        get
        {
            if (term.Id < _values.Length && _values[term.Id] is { } known)
            {
                return known;
            }

            if (!_isChanged(term))
            {
                return Varied![term];
            }

            var value = term.Compute(this);
            if (term.Id >= _values.Length)
            {
                Array.Resize(ref _values, 2 * term.Id + 16);
            }

            _values[term.Id] = value;
            if (term is ArrivalTerm)
            {
                _arrivals.AddRange(((ArrivalSizes[])value).Distinct());
            }

            return value;
        }
    }

    public double[] Numbers(RateTerm term) => (double[])this[term];

    public double FactorOn(string rate) => rate == Nudge.Rate ? Nudge.Factor : 1;

    public RateValues In(Year year) => new(this, term => term.Is(Varies.ByYear)) { Year = year };

    public RateValues Synchronous() => new(this, term => term.Is(Varies.ByYearAndState)) { IsSynchronous = true };

    public RateValues Among(double[] population) => new(this, term => term.Is(Varies.ByDensity)) { Population = population };

    public RateValues Nudged(string rate, double factor) =>
        new(this, term => term.Rates.Contains(rate)) { Nudge = (rate, factor) };

    /// <summary>Frees the matrices of the terms computed here; they are built again if needed.</summary>
    public void ReleaseMatrices() => _arrivals.ForEach(sizes => sizes.ReleaseMatrices());
}
