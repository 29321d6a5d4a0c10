using OxyPlot;
using OxyPlot.Series;

namespace Quadrat.Reports.Figures;

/// <summary>Turns a panel's traces into OxyPlot series, from the lowest to the topmost.</summary>
internal sealed class TraceSeries(Panel panel, Looks looks)
{
    public const double LineWidth = 1.9;
    public const double PointRadius = 3.4;
    public const double BandOpacity = 0.18;
    public const double PolygonOpacity = 0.3;

    private const int ManyPoints = 60;

    public IEnumerable<Series> Fills() => Traces(Mark.Heat).Select<Trace, Series>(Cells)
        .Concat(Traces(Mark.Area).Select(Area))
        .Concat(Traces(Mark.Polygon).Select(Polygon))
        .Concat(Traces(Mark.Bar).Select(Bars))
        .Concat(panel.Traces.Where(trace => trace.Layer.IsLine).SelectMany(Bands));

    /// <summary>A cloud of points lies under the lines, and estimates with intervals over them.</summary>
    public IEnumerable<Series> Strokes() => Traces(Mark.Point).Where(trace => trace.Layer.Lower is null).SelectMany(Points)
        .Concat(panel.Traces.Where(trace => trace.Layer.IsLine).SelectMany(Line))
        .Concat(Traces(Mark.Bar).Select(trace => Whiskers(trace, Palette.Ink)))
        .Concat(Traces(Mark.Point).Where(trace => trace.Layer.Lower is not null).SelectMany(Points));

    private IEnumerable<Trace> Traces(Mark mark) => panel.Traces.Where(trace => trace.Layer.Mark == mark);

    private DataPoint At(double x, double y) => new(panel.X.Clamp(x), panel.Y.Clamp(y));

    private IEnumerable<Series> Line(Trace trace)
    {
        var crowd = panel.Traces.Count(other => other.Layer == trace.Layer);
        var line = new LineSeries
        {
            Color = trace.Look.Faded(trace.Layer.Opacity ?? (crowd > 12 && trace.Layer.Group is not null ? 0.5 : 1)),
            StrokeThickness = crowd > 12 ? 1.1 : LineWidth,
            Dashes = trace.Look.Dashes,
            MinimumSegmentLength = 0.7,
        };
        line.Points.AddRange(Stepped(trace, trace.Data.Select(datum => datum.Point)));

        // A point with no neighbour would not show on a line.
        var alone = trace.Data.Where((datum, i) => trace.Data.ElementAtOrDefault(i - 1)?.IsDrawn != true && trace.Data.ElementAtOrDefault(i + 1)?.IsDrawn != true);
        return [line, .. Points(trace with { Data = [.. alone] })];
    }

    private static IEnumerable<DataPoint> Stepped(Trace trace, IEnumerable<DataPoint> points) => trace.Layer.Mark != Mark.Step ? points
        : points.Take(1).Concat(points.Zip(points.Skip(1)).SelectMany(pair => new[] { new DataPoint(pair.Second.X, pair.First.Y), pair.Second }));

    /// <summary>A band for each unbroken stretch of intervals.</summary>
    private IEnumerable<Series> Bands(Trace trace)
    {
        var breaks = 0;
        return trace.Data.Select(datum => (Datum: datum, Stretch: datum.Up.Exists && !double.IsNaN(datum.X) ? breaks : -++breaks))
            .Where(entry => entry.Stretch >= 0).GroupBy(entry => entry.Stretch, entry => entry.Datum)
            .Select(band => Between(
                Stepped(trace, band.Select(datum => At(datum.X, datum.Up.To))),
                Stepped(trace, band.Select(datum => At(datum.X, datum.Up.From))),
                trace.Look.Faded(BandOpacity)));
    }

    private Outline Area(Trace trace)
    {
        var data = trace.Data.Where(datum => datum.Box is not null).ToList();
        return Between(
            data.Select(datum => datum.Point), data.Select(datum => At(datum.X, datum.Box!.Value.Up.From)), trace.Look.Faded(trace.Layer.Opacity ?? 0.85));
    }

    private static Outline Between(IEnumerable<DataPoint> upper, IEnumerable<DataPoint> lower, OxyColor fill) =>
        new([.. upper, .. lower.Reverse()], fill, null);

    private static Outline Polygon(Trace trace) => new(
        [.. trace.Data.Where(datum => datum.IsDrawn).Select(datum => datum.Point)], trace.Look.Faded(trace.Layer.Opacity ?? PolygonOpacity), trace.Look);

    private IEnumerable<Series> Points(Trace trace)
    {
        var layer = trace.Layer;
        var count = panel.Traces.Where(other => other.Layer == layer).Sum(other => other.Data.Count);
        var cloud = layer.Mark == Mark.Point && layer.Lower is null && count > ManyPoints;
        var largest = layer.Size is null ? 0 : layer.Data.Numbers(layer.Size).Where(double.IsFinite).DefaultIfEmpty(0).Max();
        var points = new ScatterSeries
        {
            MarkerType = trace.Look.Marker,
            MarkerOutline = trace.Look.Outline,
            MarkerFill = trace.Look.Faded(layer.Opacity ?? (cloud ? (count > 10 * ManyPoints ? 0.35 : 0.55) : largest > 0 ? 0.7 : 1)),
            MarkerStrokeThickness = 0,
        };
        points.Points.AddRange(trace.Data.Where(datum => datum.IsDrawn).Select(datum => new ScatterPoint(datum.X, datum.Y, Radius(datum.Row))));
        return [Whiskers(trace, trace.Look.Color), points];

        double Radius(int row) => largest > 0
            ? Math.Min(6, double.MaxNumber(1.8, 6 * Math.Sqrt(layer.Number(layer.Size, row) / largest)))
            : count > ManyPoints ? 2.4 : PointRadius;
    }

    private LineSeries Whiskers(Trace trace, OxyColor color)
    {
        var whiskers = new LineSeries { Color = color, StrokeThickness = 1.3, MinimumSegmentLength = 0 };
        foreach (var (_, x, y, across, up) in trace.Data.Where(datum => datum.IsDrawn))
        {
            whiskers.Points.AddRange(up.Exists ? [At(x, up.From), At(x, up.To), DataPoint.Undefined] : []);
            whiskers.Points.AddRange(across.Exists ? [At(across.From, y), At(across.To, y), DataPoint.Undefined] : []);
        }

        return whiskers;
    }

    private RectangleBarSeries Bars(Trace trace) =>
        Boxes(trace.Data.Where(datum => datum.Box is not null).Select(datum => (datum.Box!.Value, trace.Look.Faded(trace.Layer.Opacity ?? 0.9))));

    /// <summary>Neighbours of one colour are merged, which shrinks a fine grid many times.</summary>
    private RectangleBarSeries Cells(Trace trace)
    {
        var runs = new List<((Extent Across, Extent Up) Box, OxyColor Color)>();
        foreach (var cell in trace.Data.Where(cell => cell.Box is not null).DistinctBy(cell => (cell.Y, cell.X)).OrderBy(cell => (cell.Y, cell.X)))
        {
            var (box, color) = (cell.Box!.Value, looks.FillOf(trace.Layer, cell.Row));
            if (runs is [.., var last] && last.Color == color && last.Box.Up == box.Up && last.Box.Across.To == box.Across.From)
            {
                runs[^1] = ((last.Box.Across with { To = box.Across.To }, box.Up), color);
            }
            else
            {
                runs.Add((box, color));
            }
        }

        var alpha = (byte)(255 * Math.Clamp(trace.Layer.Opacity ?? 1, 0, 1));
        return Boxes(runs.OrderBy(run => run.Color.ToUint()).Select(run => (run.Box, OxyColor.FromAColor(alpha, run.Color))));
    }

    private RectangleBarSeries Boxes(IEnumerable<((Extent Across, Extent Up) Box, OxyColor Color)> boxes)
    {
        var series = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null };
        foreach (var ((across, up), color) in boxes)
        {
            var (from, to) = (At(across.From, up.From), At(across.To, up.To));
            series.Items.Add(new RectangleBarItem(from.X, from.Y, to.X, to.Y) { Color = color });
        }

        return series;
    }

    /// <summary>A filled shape. OxyPlot has one only as an annotation, which cannot lie between series.</summary>
    private sealed class Outline(DataPoint[] corners, OxyColor fill, Look? edge) : XYAxisSeries
    {
        public override void Render(IRenderContext rc) => rc.DrawPolygon(
            [.. corners.Select(Transform)], fill, edge?.Color ?? OxyColors.Undefined, 1.2, EdgeRenderingMode.Automatic, edge?.Dashes);
    }
}
