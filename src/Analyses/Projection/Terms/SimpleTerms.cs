using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>Numbers, or a factor's level, that are the same in every draw and year.</summary>
internal sealed class FixedTerm(object value, Varies varies = Varies.Never) : Term(varies)
{
    public override object Compute(RateValues values) => value;
}

/// <summary>A column of the environment: its cell in the year's row, or else its typical value.</summary>
internal sealed class EnvironmentTerm(IReadOnlyList<object> byRow, object typical) : Term(Varies.ByYear)
{
    public override object Compute(RateValues values) => values.Year.Row is { } row ? byRow[row] : typical;
}

/// <summary>A rate under its name, which is where an elasticity scales it.</summary>
internal sealed class NamedTerm : Term
{
    private readonly string _name;
    private readonly Term _value;

    public NamedTerm(string name, Term value)
        : base(Varies.Never, value)
    {
        _name = name;
        _value = value;
        Rates.Add(name);
    }

    public override object Compute(RateValues values)
    {
        var numbers = values.Numbers(_value);
        var factor = values.FactorOn(_name);
        return factor == 1 ? numbers : Array.ConvertAll(numbers, number => number * factor);
    }
}

/// <summary>The sum of a weight over the individuals now in a state. It is 0 unless a population is given.</summary>
internal sealed class TotalTerm : Term
{
    private readonly StateClasses _state;
    private readonly Term _weight;

    public TotalTerm(StateClasses state, Term weight)
        : base(Varies.ByDensity, weight)
    {
        _state = state;
        _weight = weight;
        Varies &= ~(Varies.BySize | Varies.ByAge);
    }

    public override object Compute(RateValues values)
    {
        if (values.Population is not { } population)
        {
            return new double[1];
        }

        var weights = values.Numbers(_weight);
        var total =
            weights.Length == 1
                ? weights[0] * _state.TotalOf(population)
                : TensorPrimitives.Dot<double>(weights, _state.Of(population));
        return new[] { total };
    }
}

/// <summary>A transition's chance or number, which must be finite and not negative.</summary>
internal sealed class AmountTerm(Term amount, StateClasses from, Place place) : Term(Varies.Never, amount)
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
