using MathNet.Numerics.Interpolation;

namespace Quadrat.Analyses.Dynamics;

/// <summary>A curve through logged values, as one cubic between each two readings.</summary>
internal sealed class TimeSeries
{
    public static readonly IReadOnlyList<string> Interpolations = ["spline", "linear", "step"];

    private readonly double[] _times;
    private readonly Segment[] _segments;

    /// <param name="times">Two or more, strictly rising.</param>
    public TimeSeries(double[] times, double[] values, string interpolation)
    {
        var spline = interpolation == "spline" ? CubicSpline.InterpolateNaturalSorted(times, values) : null;
        _times = times;
        _segments = [.. Enumerable.Range(0, times.Length - 1).Select(Join)];

        // The cubic with the given values and slopes at both ends (Hermite). With the chord as both slopes it is a line.
        Segment Join(int i)
        {
            var width = times[i + 1] - times[i];
            var chord = interpolation == "step" ? 0 : (values[i + 1] - values[i]) / width;
            var slope = spline?.Differentiate(times[i]) ?? chord;
            var endSlope = spline?.Differentiate(times[i + 1]) ?? chord;
            var bend = (chord - slope) / width;
            var endBend = (endSlope - chord) / width;
            return new Segment(times[i], times[i + 1], values[i], slope, 2 * bend - endBend, (endBend - bend) / width);
        }
    }

    public double ShortestGap => _segments.Min(segment => segment.End - segment.Start);

    public Segment SegmentAt(double time)
    {
        var found = Array.BinarySearch(_times, time);
        return _segments[Math.Clamp(found >= 0 ? found : ~found - 1, 0, _segments.Length - 1)];
    }

    public double At(double time)
    {
        var (start, _, c0, c1, c2, c3) = SegmentAt(time);
        var since = time - start;
        return c0 + since * (c1 + since * (c2 + since * c3));
    }

    /// <summary>The coefficients are of the powers of the time since the start.</summary>
    public readonly record struct Segment(double Start, double End, double C0, double C1, double C2, double C3);
}
