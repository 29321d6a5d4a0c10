using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Families;

/// <summary>The responses above one bound and up to another, and what a family gives within them.</summary>
public readonly record struct ResponseRange(double After, double Through)
{
    private const int MostHalvings = 200;

    /// <summary>Drawing until a value falls inside is quicker than inversion, unless hardly any do.</summary>
    private const int MostRejections = 60;

    public static ResponseRange All { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    internal bool IsEmpty => !(After < Through);

    internal bool Contains(double response) => After < response && response <= Through;

    internal ResponseRange Within(ResponseRange other) => new(Math.Max(After, other.After), Math.Min(Through, other.Through));

    /// <summary>A difference of tails, on the side where they are small and keep their digits.</summary>
    internal double Probability(Family family, FamilyPoint point)
    {
        if (IsEmpty)
        {
            return 0;
        }

        if (double.IsInfinity(Through))
        {
            return double.IsInfinity(After) ? 1 : family.Survival(point, After);
        }

        var below = double.IsInfinity(After) ? 0 : family.Cdf(point, After);
        return below < 0.5 ? family.Cdf(point, Through) - below : family.Survival(point, After) - family.Survival(point, Through);
    }

    /// <summary>The mean of the responses that fall inside; with trials, for each. NaN if none can.</summary>
    internal double Mean(Family family, FamilyPoint point)
    {
        if (IsEmpty)
        {
            return double.NaN;
        }

        var above = double.IsInfinity(After) ? family.Mean(point) * point.Trials : family.PartialMean(point, After);
        var beyond = double.IsInfinity(Through) ? 0 : family.PartialMean(point, Through);
        return Math.Clamp((above - beyond) / Probability(family, point), After, Through) / point.Trials;
    }

    internal double Sample(Family family, FamilyPoint point, RandomStream random)
    {
        for (var attempt = 0; attempt < MostRejections; attempt++)
        {
            var response = family.Sample(point, random);
            if (Contains(response))
            {
                return response;
            }
        }

        return Quantile(family, point, random.NextDouble());
    }

    /// <summary>The least response at or below which lies a given share of those inside, by bisection.</summary>
    internal double Quantile(Family family, FamilyPoint point, double share)
    {
        var wanted = share * Probability(family, point);
        var after = After;
        bool Reaches(double response) => new ResponseRange(after, response).Probability(family, point) >= wanted;

        // An open end is moved outwards in doubling steps until the two enclose the answer.
        var low = double.IsFinite(After) ? After : Math.Min(Through, 0) - 1;
        for (var step = 1.0; double.IsFinite(low) && low > After && Reaches(low); step *= 2)
        {
            low -= step;
        }

        var high = double.IsFinite(Through) ? Through : low + 1;
        for (var step = 1.0; high < Through && !Reaches(high); step *= 2)
        {
            high += step;
        }

        for (var halving = 0; halving < MostHalvings && !AreNeighbours(family, low, high); halving++)
        {
            // Zero is tried first, since a hurdle has an atom there.
            var middle = low < 0 && high > 0 ? 0 : (low + high) / 2;
            if (Reaches(middle))
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return family.IsDiscrete ? Math.Floor(high) : high;
    }

    private static bool AreNeighbours(Family family, double low, double high) =>
        high - low < (family.IsDiscrete ? 0.5 : 1e-13 * Math.Abs(high));
}
