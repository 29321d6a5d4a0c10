using MathNet.Numerics.RootFinding;

namespace Quadrat.Statistics.Likelihood;

/// <summary>Walks one parameter away from its estimate, refitting the others, until the likelihood has fallen enough.</summary>
internal sealed class LikelihoodProfile(Func<double[], double> cost, Minimum minimum, double[] errors, int index)
{
    private const double LargestFall = 1e6;
    private const double NegligibleGain = 1e-3;

    /// <summary>The end on the side of <paramref name="firstStep"/>; infinite if there is none within the reach.</summary>
    public double End(double fall, double firstStep, double reach)
    {
        var others = Others(minimum.Point);
        var scales = Others(errors);
        var estimate = minimum.Point[index];
        var inside = minimum.Point[index];
        for (var step = firstStep; Math.Abs(inside - estimate) < reach; step *= 2)
        {
            var outside = estimate + Math.Clamp(step, -1.01 * reach, 1.01 * reach);
            if (Excess(outside) > 0)
            {
                var low = Math.Min(inside, outside);
                var high = Math.Max(inside, outside);
                return Brent.TryFindRoot(Excess, low, high, 1e-4 * Math.Min(1, high - low), 40, out var end) ? end : outside;
            }

            inside = outside;
        }

        return Math.CopySign(double.PositiveInfinity, firstStep);

        // The square root is close to linear in the parameter, so the root is found in a few refits.
        double Excess(double value)
        {
            var refit = SimplexSearch.Minimise(
                rest => cost([.. rest[..index], value, .. rest[index..]]),
                others,
                NegligibleGain,
                scales
            );
            var fallen = Math.Clamp(refit.Value - minimum.Value, 0, LargestFall);
            if (fallen <= fall)
            {
                // The next refit starts from the last that lay inside the interval.
                others = refit.Point;
            }

            return Math.Sqrt(fallen) - Math.Sqrt(fall);
        }
    }

    private double[] Others(double[] values) => [.. values[..index], .. values[(index + 1)..]];
}
