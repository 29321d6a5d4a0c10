using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Diagnostics;

public class CentralSummaryTests
{
    [Theory]
    [InlineData(2, 0.95, 1)]
    [InlineData(1000, 0.95, 1)]
    [InlineData(1000, 0.5, 1)]
    [InlineData(777, 0.999, 4)]
    [InlineData(50, 0.9, 0)]
    public void It_agrees_with_sorting_all_the_draws(int count, double mass, int power)
    {
        var random = new RandomStream(2);
        double[] draws = [.. Enumerable.Range(0, count).Select(_ => Math.Pow(random.NextNormal(), power))];
        var sorted = DrawSummary.Of(draws, mass);
        var quick = CentralSummary.Of(draws, mass);
        Assert.Equal(
            [sorted.Mean, sorted.Sd, sorted.Lower, sorted.Upper],
            [quick.Mean, quick.Sd, quick.Lower, quick.Upper],
            (double expected, double actual) => Math.Abs(expected - actual) < 1e-9
        );
    }
}
