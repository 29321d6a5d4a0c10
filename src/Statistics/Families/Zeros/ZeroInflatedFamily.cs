using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>A count family with extra zeros, whose chance is zi.</summary>
internal sealed class ZeroInflatedFamily(CountFamily counts) : ZeroMixtureFamily(counts, Inflation)
{
    /// <summary>
    /// Counts seldom rule out that there are no extra zeros, so a wide prior on the logit would put the posterior there.
    /// The logistic prior is uniform on the chance itself, like the constant's, and is the default of brms too.
    /// </summary>
    private static readonly FamilyParameter Inflation = FamilyParameter.Probability("zi") with
    {
        Unit = 0.5,
        InterceptPrior = new Prior("logistic", 0, 1),
    };

    public override string Name => $"zero_inflated_{Other.Name}";

    public override string? Requirement(double response, double trials) => Other.Requirement(response, trials);

    /// <summary>The chance of a zero depends on a row's own trials.</summary>
    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) =>
        !HasTrials && Other.HasSufficientStatistics(constants);

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var zeros = observations.Where(row => observations.Response[row] == 0).Counts();
        var others = observations.Where(row => observations.Response[row] > 0).Counts();
        return ((CountFamily)Other).Likelihood(observations, new ExtraZeros(zeros, others));
    }

    /// <summary>With x the logit of zi: every row gives −ln(1 + exp x), a zero ln(exp x + P(0)), and any other ln P(0).</summary>
    private struct ExtraZeros(double[] allZeros, double[] allOthers) : IZeroTerm
    {
        // What depends on x alone is worked out again only where x changes.
        private Vector512<double> _logit = Lanes.All(double.NaN);
        private Vector512<double> _softPlus;
        private Vector512<double> _chance;

        [MethodImpl(Lanes.Hot)]
        public Vector512<double> Evaluate(double[][] predictors, int i, Vector512<double> logZero, out Vector512<double> slope)
        {
            var logit = Lanes.Of(predictors[^1]);
            if (logit[i] != _logit)
            {
                _logit = logit[i];
                _softPlus = LaneFunctions.SoftPlus(_logit, out _chance);
            }

            var zeros = Lanes.Of(allZeros)[i];
            var others = Lanes.Of(allOthers)[i];
            var total = others * logZero - (zeros + others) * _softPlus;
            var extraZeros = Lanes.All(0);
            if (zeros != Lanes.All(0))
            {
                // The larger of x and ln P(0) is taken out of the sum, since either can be very low.
                var gap = _logit - logZero;
                var nearness = Vector512.MaxNative(-Vector512.Abs(gap), Lanes.All(-700));
                total += zeros * (Vector512.MaxNative(_logit, logZero) + LaneFunctions.SoftPlus(nearness, out var lesserShare));
                extraZeros = zeros * Lanes.IfNegative(gap, lesserShare, Lanes.All(1) - lesserShare);
            }

            slope = others + zeros - extraZeros;
            logit[i] = extraZeros - (zeros + others) * _chance;
            return total;
        }
    }
}
