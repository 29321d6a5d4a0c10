using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Tests.Sampling;

public class AscentTests
{
    private static readonly double[] Peak = [3, -2, 0.5];

    [Fact]
    public void A_far_start_reaches_the_peak_but_for_the_held_coordinate()
    {
        var reached = new Ascent(new Bowl([1e6, 1e3, 10]), 3, held: [2]).From([0, 0, 0]);
        Assert.Equal(Peak[0], reached[0], 1e-3);
        Assert.Equal(Peak[1], reached[1], 0.03);
        Assert.Equal(0, reached[2]);
    }

    [Fact]
    public void A_start_that_is_near_already_stays() =>
        Assert.Equal([0, 0, 0], new Ascent(new Bowl([1, 1, 1]), 3, held: []).From([0, 0, 0]));

    [Fact]
    public void It_never_leaves_the_support() =>
        Assert.InRange(new Ascent(new Bowl([1e6, 1, 1], Wall: 2.5), 3, held: []).From([0, 0, 0])[0], 2, 2.5);

    /// <summary>Independent normals about the peak, cut off where the first coordinate passes a wall.</summary>
    private sealed record Bowl(double[] Precisions, double Wall = double.PositiveInfinity) : ILogDensity
    {
        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            var height = 0.0;
            for (var i = 0; i < Peak.Length; i++)
            {
                gradient[i] = Precisions[i] * (Peak[i] - position[i]);
                height -= gradient[i] * (Peak[i] - position[i]) / 2;
            }

            return position[0] > Wall ? double.NaN : height;
        }

        public ReadOnlySpan<double> Values(ReadOnlySpan<double> position) => position;
    }
}
