using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Statistics.Comparison;

/// <summary>
/// A row's leave-one-out density from refits, for where importance sampling fails. That density is the ratio of the evidence with
/// the row to the evidence without it, so it is bridged between the two posteriors. Where the row moves the posterior too far for
/// them to overlap, further refits count the row with a rising weight, and the bridge goes by way of those.
/// </summary>
internal static class ExactLoo
{
    private const int MostRefits = 12;

    /// <summary>This gives a standard error of about 0.2.</summary>
    private const double WantedOverlap = 25;

    private const double LeastOverlap = 4;

    /// <summary>Two normal samples this many standard deviations apart still overlap well.</summary>
    private const double StepInSds = 3;

    /// <summary>Null if a refit did not converge, or if the row lies too far out to be reached.</summary>
    /// <param name="underWhole">The row's log likelihood under each draw of the fit to all rows.</param>
    /// <param name="underRefit">The same for a refit that gives the row a weight; null if it did not converge.</param>
    public static double? LogDensity(double[] underWhole, Func<double, double[]?> underRefit)
    {
        var weight = 0.0;
        var logDensity = 0.0;
        var draws = underRefit(weight);
        for (var refits = 1; draws is not null; refits++)
        {
            // The rest of the way is taken in one bridge if the draws overlap enough, or if no step is left to take.
            var rest = BridgeOver(draws, underWhole, 1 - weight);
            var step = Math.Min(StepInSds / draws.Where(double.IsFinite).StandardDeviation(), (1 - weight) / 2);
            if (rest.Overlap >= WantedOverlap || refits == MostRefits || !(step > 0))
            {
                return rest.Overlap >= LeastOverlap ? logDensity + rest.LogRatio : null;
            }

            weight += step;
            if (underRefit(weight) is not { } next)
            {
                return null;
            }

            var part = BridgeOver(draws, next, step);
            if (!(part.Overlap >= LeastOverlap))
            {
                return null;
            }

            logDensity += part.LogRatio;
            draws = next;
        }

        return null;
    }

    /// <summary>Two posteriors that differ by some weight of the row differ by that multiple of its log likelihood.</summary>
    private static Bridge BridgeOver(double[] lighter, double[] heavier, double weightAdded) =>
        Bridge.Between(
            Array.ConvertAll(lighter, value => weightAdded * value),
            Array.ConvertAll(heavier, value => weightAdded * value)
        );
}
