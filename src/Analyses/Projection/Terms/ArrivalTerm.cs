using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>Gives the distribution of a size for any class of departure; null where it has no valid parameters.</summary>
internal delegate SizeDistribution? SizeOfClass(int index);

/// <summary>
/// A transition's sizes on arrival, for each age of departure. Only the distributions that differ are made: ages share them
/// unless they vary with age, and bins unless they vary with size.
/// </summary>
/// <param name="inputs">The terms that <paramref name="sizesIn"/> reads.</param>
internal sealed class ArrivalTerm(
    StateClasses from,
    SizeMesh mesh,
    Ends ends,
    IReadOnlyList<RateTerm> inputs,
    Func<RateValues, SizeOfClass> sizesIn
) : RateTerm(Varies.Never, inputs)
{
    /// <summary>The middle of the distribution, where that comes from a fit.</summary>
    public RateTerm? FittedCentre { get; init; }

    /// <summary>Whether a size that is computed from a fit has no spread.</summary>
    public bool IgnoresSpread { get; init; }

    public ArrivalSizes[] In(RateValues values) => (ArrivalSizes[])values[this];

    public override object Compute(RateValues values)
    {
        var sizeOf = sizesIn(values);
        var byAge = new ArrivalSizes[from.Ages];
        for (var age = 0; age < byAge.Length; age++)
        {
            byAge[age] = age == 0 || Is(Varies.ByAge) ? OfAge(age, sizeOf) : byAge[0];
        }

        return byAge;
    }

    private ArrivalSizes OfAge(int age, SizeOfClass sizeOf)
    {
        var distributions = new SizeDistribution?[Is(Varies.BySize) ? from.Bins : 1];
        for (var bin = 0; bin < distributions.Length; bin++)
        {
            distributions[bin] = sizeOf(age * from.Bins + bin);
        }

        return new ArrivalSizes(mesh, ends, distributions);
    }
}
