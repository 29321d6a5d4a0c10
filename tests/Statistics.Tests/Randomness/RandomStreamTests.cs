using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Tests.Randomness;

public class RandomStreamTests
{
    private const int Count = 20_000;

    [Fact]
    public void The_seeding_gives_the_published_SplitMix64_sequence() =>
        Assert.Equal(
            (6457827717110365317UL, 3203168211198807973UL, 9817491932198370423UL, 4593380528125082431UL),
            RandomStream.InitialState(1234567)
        );

    [Fact]
    public void Normal_draws_pass_a_Kolmogorov_Smirnov_test()
    {
        var stream = new RandomStream(1);
        var sorted = Enumerable.Range(0, Count).Select(_ => stream.NextNormal()).Order();
        Assert.InRange(
            sorted.Select((x, rank) => Math.Abs(Normal.CDF(0, 1, x) - (rank + 0.5) / Count)).Max(),
            0,
            1.95 / Math.Sqrt(Count)
        );
    }

    [Fact]
    public void Neighbouring_streams_are_uncorrelated()
    {
        var firsts = Enumerable.Range(0, Count + 1).Select(replicate => new RandomStream(1, replicate).NextDouble()).ToArray();
        Assert.InRange(Math.Abs(Correlation.Pearson(firsts[1..], firsts[..^1])), 0, 3.3 / Math.Sqrt(Count));
    }
}
