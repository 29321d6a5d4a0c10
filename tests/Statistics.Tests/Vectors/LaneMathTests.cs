using System.Runtime.Intrinsics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Tests.Vectors;

public class LaneMathTests
{
    [Fact]
    public void Exponentials_and_logarithms_agree_with_the_scalar_ones()
    {
        var random = new RandomStream(1);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var x = Math.ScaleB(2 * random.NextDouble() - 1, random.Next(-30, 10));
            var exponential = Math.Exp(x);
            var logarithm = Math.Log(exponential);
            Assert.Equal(exponential, LaneMath.Exp(Lanes.All(x)).ToScalar(), 1e-15 * exponential);
            Assert.Equal(logarithm, LaneMath.Log(Lanes.All(exponential)).ToScalar(), 1e-15 * Math.Abs(logarithm));
        }
    }

    [Theory]
    [InlineData(double.NaN, double.NaN)]
    [InlineData(double.NegativeInfinity, 0)]
    [InlineData(-1e300, 0)]
    [InlineData(0, 1)]
    [InlineData(710, double.PositiveInfinity)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity)]
    public void Exponentials_at_the_edges(double x, double expected) =>
        Assert.Equal(expected, LaneMath.Exp(Lanes.All(x)).ToScalar());

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(-1)]
    [InlineData(-0.0)]
    [InlineData(double.Epsilon)]
    [InlineData(1)]
    [InlineData(double.PositiveInfinity)]
    public void Logarithms_at_the_edges(double x) => Assert.Equal(Math.Log(x), LaneMath.Log(Lanes.All(x)).ToScalar(), 1e-12);
}
