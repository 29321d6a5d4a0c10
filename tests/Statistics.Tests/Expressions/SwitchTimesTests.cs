using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Tests.Expressions;

public class SwitchTimesTests
{
    [Theory]
    [InlineData("N * (t %% 1 < 0.25)", new[] { 0.25, 1, 1.25, 2 })]
    [InlineData("ifelse(t > 1.5 & t < 1.500001, N, 0)", new[] { 1.5, 1.500001 })]
    [InlineData("abs(t - k) * max(0, cos(t))", new[] { 0.7, Math.PI / 2 })]
    [InlineData("sin(t) * (N < t) * (k < 1)", new double[0])]
    public void Every_jump_and_bend_in_time_is_found(string text, double[] expected)
    {
        var found = new SwitchTimes([Expression.Parse(text)], "t", ["k"]).Between(0, 2, 0.7)!;

        Assert.Equal(expected.Length, found.Length);
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-14));
    }
}
