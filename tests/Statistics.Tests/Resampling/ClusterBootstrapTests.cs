using MathNet.Numerics.Statistics;
using Quadrat.Core.Stages;
using Quadrat.Statistics.Resampling;

namespace Quadrat.Statistics.Tests.Resampling;

public class ClusterBootstrapTests
{
    private static readonly double[] Values = [.. Enumerable.Range(0, 40).Select(i => Math.Sin(i))];

    [Fact]
    public void Copies_within_a_cluster_do_not_shrink_the_standard_error()
    {
        var clusters = Values.Select(value => Enumerable.Repeat(value, 10)).ToList();

        var means = ClusterBootstrap.Replicates(clusters, sample => sample.SelectMany(rows => rows).Average(), 4000, seed: 1);

        Assert.Equal(1, means.StandardDeviation() / (Values.PopulationStandardDeviation() / Math.Sqrt(40)), 0.04);
    }

    [Fact]
    public void Replicates_do_not_depend_on_the_number_of_processors()
    {
        using var idle = new SemaphoreSlim(3);

        Assert.Equal(
            ClusterBootstrap.Replicates(Values, sample => sample.Sum(), 200, seed: 2),
            ClusterBootstrap.Replicates(Values, sample => sample.Sum(), 200, seed: 2, new Work(idle))
        );
    }

    [Fact]
    public void The_interval_skips_failed_replicates()
    {
        var interval = ClusterBootstrap.PercentileInterval([5, 1, double.NaN, 3, 2, 4], level: 0.9);

        Assert.Equal(1.2, interval.Lower, 1e-12);
        Assert.Equal(4.8, interval.Upper, 1e-12);
    }
}
