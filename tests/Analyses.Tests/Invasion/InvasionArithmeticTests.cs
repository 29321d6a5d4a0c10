using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Invasion;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Invasion;

public sealed class InvasionArithmeticTests
{
    [Theory]
    [InlineData(2, -0.75)]
    [InlineData(2, 1)]
    [InlineData(3, 0.4)]
    public void Noise_is_normal_with_the_given_spread_and_correlation(int variables, double correlation)
    {
        var noise = new CorrelatedNoise(variables, 100_001, 3, correlation);

        noise.Draw(new RandomStream(1));

        var (first, last) = (noise[0].ToArray(), noise[variables - 1].ToArray());
        Assert.Equal(0, last.Mean(), 0.04);
        Assert.Equal(3, last.StandardDeviation(), 0.03);
        Assert.Equal(0, last.Kurtosis(), 0.07);
        Assert.Equal(correlation, Correlation.Pearson(first, last), 0.012);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(40, 1)]
    [InlineData(-5.7, 0.01)]
    [InlineData(0, 200)]
    public void A_growth_rate_is_the_mean_logarithm_however_extreme_the_factors(double mean, double spread)
    {
        var random = new RandomStream(2);
        foreach (var length in new[] { 1, 7, 500, 1333 })
        {
            double[] logs = [.. Enumerable.Range(0, length).Select(_ => mean + (spread * (random.NextDouble() - 0.5)))];

            Assert.Equal(logs.Average(), GrowthRate.Of([.. logs.Select(Math.Exp)]), 1e-10);
        }
    }

    [Fact]
    public void Negative_factors_do_not_cancel() => Assert.Equal(double.NaN, GrowthRate.Of([.. Enumerable.Repeat(-1.0, 64)]));

    [Fact]
    public void Two_variables_split_as_in_the_textbook()
    {
        double[] rates = [1, 3, 6, 15, 15];

        new Decomposition(["a", "b"], [2]).Split(rates);

        Assert.Equal([1, 2, 5, 7, 0], rates);
    }

    [Fact]
    public void Deltas_have_unit_length_without_the_remainder()
    {
        var deltas = new double[3];

        Decomposition.Normalise([3, -4, 1], deltas);

        Assert.Equal([0.6, -0.8, 0.2], deltas, (a, b) => Math.Abs(a - b) < 1e-15);
    }
}
