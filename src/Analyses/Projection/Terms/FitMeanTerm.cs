using MathNet.Numerics.Distributions;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>A fit's mean in each class, or the probability of one of its categories.</summary>
/// <param name="toNatural">Takes a Gaussian response such as log(seeds) back to seeds, before the mean is taken.</param>
internal sealed class FitMeanTerm(FitTerm fit, FitRate rate, StateClasses from, int? category, Expression? toNatural)
    : RateTerm(Varies.Never, fit)
{
    // The trapezoid rule converges very fast under a Gaussian weight, and this reach allows for a log-scale sd of up to 5.
    private const double Step = 0.5;
    private const double Reach = 12;

    private readonly ScalarProgram? _toNatural = toNatural is null ? null : new([toNatural], [SizeOnArrival.Draw]);

    public override object Compute(RateValues values)
    {
        var responses = fit.In(values);
        var means = new double[responses.Count];
        for (var index = 0; index < means.Length; index++)
        {
            means[index] =
                category is { } chosen ? responses.Probability(index, chosen)
                : _toNatural is not null ? NaturalMean(responses, index)
                : responses.Mean(index);
        }

        if (rate.Role is FitRole.Probability or FitRole.Amount)
        {
            RefuseOutOfBounds(means);
        }

        return means;
    }

    /// <summary>E h(μ + σ Z) for a standard normal Z, where h takes the response back to its natural scale.</summary>
    private double NaturalMean(Distributions responses, int index)
    {
        var mean = responses.Mean(index);
        var sd = responses.Sigma(index);
        var sum = 0.0;
        Span<double> natural = stackalloc double[1];
        for (var z = -Reach; z <= Reach; z += Step)
        {
            _toNatural!.Run([mean + sd * z], natural);

            // The far tail of a root's Gaussian is negative, which no response was.
            var isImpossible = double.IsNaN(natural[0]) && double.IsFinite(mean);
            if (!isImpossible)
            {
                sum += natural[0] * Normal.PDF(0, 1, z) * Step;
            }
        }

        return sum;
    }

    private void RefuseOutOfBounds(double[] means)
    {
        var isProbability = rate.Role == FitRole.Probability;
        var most = isProbability ? 1 : double.MaxValue;
        var index = Array.FindIndex(means, mean => !(mean >= 0 && mean <= most));
        if (index >= 0)
        {
            var where = means.Length > 1 ? $" for {from.Describe(index)}" : "";
            var requirement = isProbability
                ? "from 0 to 1. Fit it with the bernoulli or binomial family"
                : "finite and not negative. Fit it with a log link";
            throw rate.Place.Mistake($"{rate.Stage} predicts {means[index]:G4}{where}, but this rate must be {requirement}.");
        }
    }
}
