using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>A transition's chance or number, which must be finite and not negative.</summary>
internal sealed class AmountTerm(RateTerm amount, StateClasses from, Place place) : RateTerm(Varies.Never, amount)
{
    // What is left of 1 after several chances can fall this far below 0 by rounding.
    private const double Rounding = 1e-12;

    public override object Compute(RateValues values)
    {
        var amounts = values.Numbers(amount);
        var index = FirstInvalid(amounts);
        if (values.IsNudged || index < 0)
        {
            return amounts;
        }

        // Recruits shared among seeds, say, have no value at zero density. That leaves λ undefined, but not the equilibrium.
        if (!double.IsFinite(amounts[index]) && Is(Varies.ByDensity) && values.Population is null)
        {
            return new[] { double.NaN };
        }

        throw place.Mistake(
            $"This is {amounts[index]:G4} for {from.Describe(index)}{values.Circumstances}, "
                + "but it must be finite and not negative."
        );
    }

    private static int FirstInvalid(double[] amounts)
    {
        for (var index = 0; index < amounts.Length; index++)
        {
            if (!(amounts[index] >= -Rounding && amounts[index] <= double.MaxValue))
            {
                return index;
            }
        }

        return -1;
    }
}
