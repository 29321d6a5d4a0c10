using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Likelihood;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Likelihood;

public class LikelihoodFitTests
{
    private static readonly double[] Saturating = [2.1, 3.3, 4.2, 4.6, 5.3, 5.2, 5.7, 5.6];

    private static LikelihoodFit LogitModel(int[] successes) =>
        MaximumLikelihood.Fit(
            b => successes.Select((k, i) => Binomial.PMFLn(1 / (1 + Math.Exp(-b[0] - (i > 0 ? b[i] : 0))), 12, k)).Sum(),
            [new("intercept", 0), new("second", 0), new("third", 0)]
        );

    [Fact]
    public void A_logit_model_matches_R_glm_and_confint()
    {
        var fit = LogitModel([10, 11, 5]);

        Assert.True(fit.Converged);
        Assert.Equal(-1.945910, fit.Estimates[2], 1e-4);
        Assert.Equal(0.971008, fit.StandardError(2), 1e-4);
        Assert.Equal(13.299925, fit.Aic, 1e-5);
        Assert.Equal(-4.103045, fit.ProfileInterval(2).Lower, 1e-3);
        Assert.Equal(-0.167880, fit.ProfileInterval(2).Upper, 1e-3);
        Assert.True(fit.IsIdentified(2, fit.ProfileInterval(2)));
    }

    [Fact]
    public void Draws_have_the_covariance_of_the_estimates()
    {
        var draws = LogitModel([10, 11, 5]).Draw(20_000, new RandomStream(1));

        // The third group's own log odds have the variance 1/5 + 1/7, which only the right correlation gives.
        Assert.Equal(1 / 5.0 + 1 / 7.0, draws.Select(b => b[0] + b[2]).Variance(), 0.015);
    }

    [Fact]
    public void Complete_separation_leaves_one_end_unbounded()
    {
        var fit = LogitModel([10, 12, 5]);

        Assert.Equal(double.PositiveInfinity, fit.ProfileInterval(1).Upper);
        Assert.False(fit.IsIdentified(1, fit.ProfileInterval(1)));
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e5)]
    public void An_exponential_rate_has_its_closed_form_in_any_unit(double unit)
    {
        var fit = MaximumLikelihood.Fit(
            rate => Saturating.Sum(wait => Math.Log(rate[0]) - rate[0] * wait * unit),
            [FreeParameter.Positive("rate", 1)]
        );

        Assert.Equal(1, fit.Estimates[0] * Saturating.Average() * unit, 1e-4);
        Assert.Equal(1 / Math.Sqrt(8), fit.StandardError(0) / fit.Estimates[0], 1e-4);
        Assert.Equal(Math.Exp(1.959964 / Math.Sqrt(8)), fit.WaldInterval(0).Upper / fit.Estimates[0], 1e-3);
    }

    [Fact]
    public void Two_parameters_that_enter_only_as_a_product_are_not_identified()
    {
        var fit = MaximumLikelihood.Fit(
            p => Saturating.Sum(value => Normal.PDFLn(p[0] * p[1], p[2], value)),
            [FreeParameter.Positive("a", 1), FreeParameter.Positive("b", 1), FreeParameter.Positive("sd", 1)]
        );

        Assert.Equal([false, false, true], Enumerable.Range(0, 3).Select(i => fit.IsIdentified(i, fit.ProfileInterval(i))));
        Assert.Equal(new ConfidenceInterval(0, double.PositiveInfinity), fit.ProfileInterval(0));
        Assert.Equal(double.NaN, fit.StandardError(0));
    }

    [Fact]
    public void Other_starts_find_the_higher_peak()
    {
        var fit = MaximumLikelihood.Fit(
            x => Math.Max(-x[0] * x[0], 1 - Math.Pow(x[0] - 50, 2)),
            [new("x", 1)],
            [
                [45],
            ]
        );

        Assert.Equal(50, fit.Estimates[0], 1e-3);
    }

    [Fact]
    public void A_likelihood_that_is_nowhere_defined_does_not_converge()
    {
        Assert.False(MaximumLikelihood.Fit(_ => double.NaN, [new("x", 1)]).Converged);
        Assert.False(LeastSquares.Fit(_ => [double.NaN, double.NaN], [new("x", 1)]).Fit.Converged);
    }

    [Fact]
    public void Least_squares_matches_R_nls()
    {
        var found = LeastSquares.Fit(
            p => [.. Saturating.Select((value, i) => value - p[0] * (i + 1) / (p[1] + i + 1))],
            [new("a", 0), FreeParameter.Positive("b", 1)]
        );

        Assert.True(found.Fit.Converged);
        Assert.Equal(7.569598, found.Estimates[0], 1e-4);
        Assert.Equal(2.504144, found.Estimates[1], 1e-4);
        Assert.Equal(0.14426306, found.SumOfSquares, 1e-7);
        Assert.Equal(-3.421451, found.Fit.Aic, 1e-5);
    }
}
