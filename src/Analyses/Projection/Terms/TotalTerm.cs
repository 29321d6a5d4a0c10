using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>The sum of a weight over the individuals now in a state. It is 0 unless a population is given.</summary>
internal sealed class TotalTerm : RateTerm
{
    private readonly StateClasses _state;
    private readonly RateTerm _weight;

    public TotalTerm(StateClasses state, RateTerm weight)
        : base(Varies.ByDensity, weight)
    {
        _state = state;
        _weight = weight;

        // A sum over the classes is the same for each of them.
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
