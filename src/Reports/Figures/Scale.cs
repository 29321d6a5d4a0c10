namespace Quadrat.Reports.Figures;

/// <summary>The stretch of an axis that a panel shows, in axis units.</summary>
internal sealed record Scale(Dimension Dimension, double Min, double Max)
{
    private const double Margin = 0.04;

    /// <summary>Keeps differences of extreme values finite.</summary>
    private const double Largest = 1e300;

    public double Length => Max - Min;

    public IEnumerable<double> Lines => Dimension.Settings.Lines.Select(Dimension.Place).Where(double.IsFinite);

    public static Scale Across(Dimension dimension, IReadOnlyList<Trace> traces) =>
        Up(dimension, [.. traces.Select(trace => trace.Transposed())]);

    public static Scale Up(Dimension dimension, IReadOnlyList<Trace> traces)
    {
        if (dimension.IsCategorical)
        {
            var categories = dimension.Categories.Select(tick => tick.Place).ToList();
            return new Scale(dimension, categories.Min() - 0.5, categories.Max() + 0.5);
        }

        var data = traces.SelectMany(trace => trace.Drawn).ToList();
        var places = data.SelectMany(datum => datum.Heights)
            .Concat(dimension.Settings.Lines.Select(dimension.Place))
            .Where(double.IsFinite)
            .ToList();
        var setMin = Limit(dimension, dimension.Settings.Min);
        var setMax = Limit(dimension, dimension.Settings.Max);
        var (min, max) = Widen(setMin ?? places.Min(), setMax ?? places.Max());

        // Bars stand on the axis. A set limit keeps half a margin, so that a point on it is not cut.
        var margin = (max - min) * MarginFor([.. traces.Select(trace => trace.Layer.Mark)]);
        var isStanding = min == 0 && data.Any(datum => datum.Box?.Up.From == 0);
        var below = setMin is null ? margin : margin / 2;
        var above = setMax is null ? margin : margin / 2;
        return new Scale(dimension, isStanding ? min : min - below, max + above);
    }

    /// <summary>Gives a range of no length some, so that a constant can be drawn.</summary>
    public static (double Min, double Max) Widen(double min, double max)
    {
        min = Math.Clamp(min, -Largest, Largest);
        max = Math.Clamp(max, -Largest, Largest);

        // A number in the thousands is likely a year.
        var room = Math.Abs(min) is < 10 / Largest or (>= 1000 and < 10_000) ? 1 : Math.Abs(min) / 10;
        return max - min > Math.Max(1e-9 * Math.Abs(min), 1 / Largest) ? (min, max) : (min - room, min + room);
    }

    /// <summary>Brings the far end of an interval near enough to draw.</summary>
    public double Clamp(double place) => Math.Clamp(place, Min - Length, Max + Length);

    /// <summary>How far along the axis a place lies, from 0 to 1.</summary>
    public double Fraction(double place) => (place - Min) / Length;

    /// <summary>Cells and areas fill their panel, and text needs more room than points.</summary>
    private static double MarginFor(HashSet<Mark> marks)
    {
        if (marks.Overlaps([Mark.Heat, Mark.Area]))
        {
            return 0;
        }

        return marks.Contains(Mark.Text) ? 2 * Margin : Margin;
    }

    private static double? Limit(Dimension dimension, double? value)
    {
        var place = dimension.Place(value ?? double.NaN);
        return double.IsNaN(place) ? null : place;
    }
}
