namespace Quadrat.Statistics.Sampling;

/// <summary>Iterations under one metric. The step size adapts throughout.</summary>
/// <param name="LearnsMetric">Whether the coordinates and the metric are chosen afresh from its draws.</param>
internal sealed record WarmupWindow(int Iterations, int MaxDepth, bool LearnsMetric);

internal static class WarmupSchedule
{
    private const int FirstWindow = 4;
    private const int FirstDepth = 5;
    private const double StepSizeShare = 0.15;

    /// <summary>
    /// Windows that double, then one for the step size alone. Early trajectories are cut short: under a poor metric
    /// long ones cost much, and gradients show the scales without them.
    /// </summary>
    public static IEnumerable<WarmupWindow> Of(SamplerSettings settings)
    {
        var last = (int)(StepSizeShare * settings.Warmup);
        var remaining = settings.Warmup - last;
        var length = FirstWindow;
        var depth = FirstDepth;
        while (remaining > 0)
        {
            var iterations = remaining < 3 * length ? remaining : length;
            remaining -= iterations;
            yield return new WarmupWindow(iterations, Math.Min(depth, settings.MaxDepth), LearnsMetric: true);
            length *= 2;
            depth++;
        }

        yield return new WarmupWindow(last, settings.MaxDepth, LearnsMetric: false);
    }
}
