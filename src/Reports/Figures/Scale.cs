namespace Quadrat.Reports.Figures;

/// <summary>The stretch of an axis that a panel shows, in axis units.</summary>
internal sealed record Scale(Dimension Dimension, double Min, double Max)
{
    private const double Margin = 0.04;

    /// <summary>Keeps differences of extreme values finite.</summary>
    private const double Largest = 1e300;

    public double Length => Max - Min;

    public IEnumerable<double> Lines => Dimension.Settings.Lines.Select(Dimension.Place).Where(double.IsFinite);

    public static Scale Across(Dimension dimension, IReadOnlyList<Trace> traces) => Fit(dimension, traces, datum => datum.Transposed());

    public static Scale Up(Dimension dimension, IReadOnlyList<Trace> traces) => Fit(dimension, traces, datum => datum);

    /// <summary>Gives a range of no length some, so that a constant can be drawn.</summary>
    public static (double Min, double Max) Widen(double min, double max)
    {
        (min, max) = (Math.Clamp(min, -Largest, Largest), Math.Clamp(max, -Largest, Largest));

        // A number in the thousands is likely a year.
        var room = Math.Abs(min) is < 10 / Largest or (>= 1000 and < 10_000) ? 1 : Math.Abs(min) / 10;
        return max - min > Math.Max(1e-9 * Math.Abs(min), 1 / Largest) ? (min, max) : (min - room, min + room);
    }

    /// <summary>Brings the far end of an interval near enough to draw.</summary>
    public double Clamp(double place) => Math.Clamp(place, Min - Length, Max + Length);

    private static Scale Fit(Dimension dimension, IReadOnlyList<Trace> traces, Func<Datum, Datum> upright)
    {
        if (dimension.IsCategorical)
        {
            return new Scale(dimension, dimension.Categories.Min(tick => tick.Place) - 0.5, dimension.Categories.Max(tick => tick.Place) + 0.5);
        }

        var data = traces.SelectMany(trace => trace.Data.Where(datum => datum.IsDrawn).Select(datum => (trace.Layer.Mark, At: upright(datum)))).ToList();
        var edges = data.Select(datum => (datum.Mark, Box: datum.At.Box?.Up ?? Extent.None)).ToList();
        var places = data.SelectMany(datum => new[] { datum.At.Y, datum.At.Up.From, datum.At.Up.To })
            .Concat(edges.SelectMany(edge => new[] { edge.Box.From, edge.Box.To }))
            .Concat(dimension.Settings.Lines.Select(dimension.Place)).Where(double.IsFinite).ToList();
        var (setMin, setMax) = (Limit(dimension.Settings.Min), Limit(dimension.Settings.Max));
        var (min, max) = Widen(setMin ?? places.Min(), setMax ?? places.Max());

        // Cells and areas fill their panel and bars stand on the axis; anything else needs room, even at a set limit.
        var filled = edges.Any(edge => edge.Mark is Mark.Heat or Mark.Area);
        var margin = filled ? 0 : (max - min) * (data.Any(datum => datum.Mark == Mark.Text) ? 2 * Margin : Margin);
        var standing = min == 0 && edges.Any(edge => edge.Box.From == 0);
        return new Scale(dimension, min - (standing ? 0 : setMin is null ? margin : margin / 2), max + (setMax is null ? margin : margin / 2));

        double? Limit(double? value) => value is { } limit && dimension.Place(limit) is var place && !double.IsNaN(place) ? place : null;
    }
}
