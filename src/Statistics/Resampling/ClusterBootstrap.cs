using Quadrat.Core.Stages;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Likelihood;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Resampling;

/// <summary>The percentile bootstrap (Davison and Hinkley 1997), resampling whole clusters such as landscapes or jars.</summary>
public static class ClusterBootstrap
{
    /// <summary>Each replicate's statistic. Replicate r draws from the stream (seed, r), so the work may be shared out.</summary>
    public static TResult[] Replicates<TCluster, TResult>(
        IReadOnlyList<TCluster> clusters,
        Func<TCluster[], TResult> statistic,
        int replicates,
        ulong seed,
        Work? work = null
    ) => (work ?? Work.Serial).Map(replicates, replicate => statistic(Resample(clusters, new RandomStream(seed, replicate))));

    public static TCluster[] Resample<TCluster>(IReadOnlyList<TCluster> clusters, RandomStream random) =>
        [.. clusters.Select(_ => clusters[random.Next(clusters.Count)])];

    /// <summary>The central quantiles (R's type 7) of the replicates that are not NaN.</summary>
    public static ConfidenceInterval PercentileInterval(IEnumerable<double> replicates, double level = 0.95)
    {
        double[] sorted = [.. replicates.Where(value => !double.IsNaN(value)).Order()];
        return new(DrawSummary.Quantile(sorted, (1 - level) / 2), DrawSummary.Quantile(sorted, (1 + level) / 2));
    }
}
