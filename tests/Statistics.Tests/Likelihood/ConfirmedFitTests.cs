using Quadrat.Statistics.Likelihood;

namespace Quadrat.Statistics.Tests.Likelihood;

public class ConfirmedFitTests
{
    private static readonly FreeParameter[] Guess = [FreeParameter.Positive("mean", 1)];
    private static readonly double[] Counts = [4, 5, 6, 4, 5, 6];

    [Fact]
    public void A_search_that_rests_on_a_plateau_near_zero_goes_on_to_the_peak() =>
        AssertOnlyConfirmedFitFindsTheMean(mean => mean, start: 1e-30);

    [Fact]
    public void A_search_that_rests_on_a_rough_surface_goes_on_to_the_peak() =>
        AssertOnlyConfirmedFitFindsTheMean(mean => Math.Round(mean, 3), start: 2);

    private static void AssertOnlyConfirmedFitFindsTheMean(Func<double, double> predict, double start)
    {
        var plain = SettledFit.From(Residuals, SettledFit.At(Guess, [start]));

        var confirmed = ConfirmedFit.From(Residuals, Guess, [start], negligibleSquares: 0);

        Assert.True(plain.Converged && plain.Fit.Estimates[0] < 3);
        Assert.True(confirmed.Converged);
        Assert.Equal(5, confirmed.Fit.Estimates[0], 0.05);

        double[] Residuals(double[] values) => Array.ConvertAll(Counts, count => count - predict(values[0]));
    }
}
