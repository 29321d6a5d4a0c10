using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>What stands in a count family's log likelihood for n ln P(0), at the positions of one vector.</summary>
internal interface IZeroTerm
{
    /// <param name="predictors">The term overwrites any predictor of its own with the derivative by it.</param>
    /// <param name="slope">The derivative by ln P(0).</param>
    Vector512<double> Evaluate(double[][] predictors, int i, Vector512<double> logZero, out Vector512<double> slope);
}

/// <summary>
/// A family of counts whose log likelihood is n ln P(0) plus terms that vanish for zeros. Truncation and inflation change only
/// the first part, so they share the family's one pass over the rows.
/// </summary>
internal abstract class CountFamily : Family
{
    public override string? Requirement(double response, double trials) => IsCount(response) ? null : "a whole number, 0 or more";

    /// <summary>ln P(0).</summary>
    public abstract double LogZero(FamilyPoint point);

    public abstract LikelihoodKernel Likelihood<TZeros>(Observations observations, TZeros zeros)
        where TZeros : struct, IZeroTerm;

    internal sealed override LikelihoodKernel Likelihood(Observations observations) =>
        Likelihood(observations, new PlainZeros(observations.Counts()));

    /// <summary>By the log of the mean, P(Y ≤ k) has the slope −(k + 1) P(k + 1); by the log odds, 1 − p times that.</summary>
    internal override int KnownCdfSlopes(FamilyPoint point, double response, Span<double> slopes)
    {
        var next = Math.Floor(response) + 1;
        var slope = next > 0 ? -next * Math.Exp(LogDensity(point, next)) : 0;
        slopes[0] = Link == Link.Logit ? slope * (1 - Mean(point)) : slope;
        return 1;
    }

    private readonly struct PlainZeros(double[] counts) : IZeroTerm
    {
        [MethodImpl(Lanes.Inline)]
        public Vector512<double> Evaluate(double[][] predictors, int i, Vector512<double> logZero, out Vector512<double> slope)
        {
            slope = Lanes.Of(counts)[i];
            return slope * logZero;
        }
    }
}
