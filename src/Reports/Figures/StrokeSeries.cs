using OxyPlot;
using OxyPlot.Series;

namespace Quadrat.Reports.Figures;

/// <summary>A panel's lines, points and whiskers as OxyPlot series. Crowded ones are drawn thinner and fainter.</summary>
internal sealed class StrokeSeries(Panel panel)
{
    public const double LineWidth = 1.9;
    public const double PointRadius = 3.4;

    private const int ManyLines = 12;
    private const int ManyPoints = 60;

    private readonly Dictionary<Layer, Crowd> _crowds = panel
        .Traces.GroupBy(trace => trace.Layer)
        .ToDictionary(traces => traces.Key, Crowd.Of);

    /// <summary>A cloud of points lies under the lines, and estimates with intervals over them.</summary>
    public IEnumerable<Series> FromLowest() => panel.Traces.OrderBy(DrawingOrder).SelectMany(Of);

    /// <summary>The corners of a line through points; a step holds each value until the next.</summary>
    public static IEnumerable<DataPoint> Route(Trace trace, List<DataPoint> points) =>
        points.SelectMany(
            IEnumerable<DataPoint> (point, i) =>
                trace.Layer.Mark == Mark.Step && i > 0 ? [new(point.X, points[i - 1].Y), point] : [point]
        );

    private static int DrawingOrder(Trace trace) =>
        trace.Layer switch
        {
            { IsLine: true } => 1,
            { Lower: null } => 0,
            _ => 2,
        };

    /// <summary>A point with no neighbour would not show on a line.</summary>
    private static Trace Isolated(Trace trace)
    {
        return trace with { Data = [.. trace.Data.Where((_, i) => !IsDrawn(i - 1) && !IsDrawn(i + 1))] };

        bool IsDrawn(int i) => trace.Data.ElementAtOrDefault(i) is { IsDrawn: true };
    }

    private IEnumerable<Series> Of(Trace trace) =>
        trace.Layer.Mark switch
        {
            Mark.Point => [Whiskers(trace, trace.Look.Color), Points(trace)],
            Mark.Bar => [Whiskers(trace, Palette.Ink)],
            _ => trace.Layer.IsLine ? [Line(trace), Whiskers(Isolated(trace), trace.Look.Color), Points(Isolated(trace))] : [],
        };

    private LineSeries Line(Trace trace)
    {
        var isCrowded = _crowds[trace.Layer].Series > ManyLines;
        var line = new LineSeries
        {
            Color = trace.Look.Faded(trace.Layer.Opacity ?? (isCrowded && trace.Layer.Group is not null ? 0.5 : 1)),
            StrokeThickness = isCrowded ? 1.1 : LineWidth,
            Dashes = trace.Look.Dashes,
            MinimumSegmentLength = 0.7,
        };
        line.Points.AddRange(Route(trace, [.. trace.Data.Select(datum => datum.Point)]));
        return line;
    }

    private ScatterSeries Points(Trace trace)
    {
        var layer = trace.Layer;
        var crowd = _crowds[trace.Layer];
        var isCloud = layer is { Mark: Mark.Point, Lower: null } && crowd.Points > ManyPoints;
        var opacity = isCloud || crowd.LargestSize > 0 ? 0.65 : 1;
        if (isCloud && crowd.Points > 10 * ManyPoints)
        {
            opacity = 0.35;
        }

        var points = new ScatterSeries
        {
            MarkerType = trace.Look.Marker,
            MarkerOutline = trace.Look.Outline,
            MarkerFill = trace.Look.Faded(layer.Opacity ?? opacity),
            MarkerStrokeThickness = 0,
        };
        points.Points.AddRange(trace.Drawn.Select(datum => new ScatterPoint(datum.X, datum.Y, Radius(datum.Row))));
        return points;

        double Radius(int row)
        {
            if (crowd.LargestSize > 0)
            {
                // A point's area, and not its radius, is in proportion to its size.
                var radius = 6 * Math.Sqrt(layer.Number(layer.Size, row) / crowd.LargestSize);
                return Math.Min(6, double.MaxNumber(1.8, radius));
            }

            return crowd.Points > ManyPoints ? 2.4 : PointRadius;
        }
    }

    private LineSeries Whiskers(Trace trace, OxyColor color)
    {
        var whiskers = new LineSeries
        {
            Color = color,
            StrokeThickness = 1.3,
            MinimumSegmentLength = 0,
        };
        foreach (var (_, x, y, across, up, _) in trace.Drawn)
        {
            if (up.Exists)
            {
                whiskers.Points.AddRange([panel.Near(x, up.From), panel.Near(x, up.To), DataPoint.Undefined]);
            }

            if (across.Exists)
            {
                whiskers.Points.AddRange([panel.Near(across.From, y), panel.Near(across.To, y), DataPoint.Undefined]);
            }
        }

        return whiskers;
    }

    /// <summary>How much of one layer is in the panel; sizes are relative to the whole figure.</summary>
    private sealed record Crowd(int Series, int Points, double LargestSize)
    {
        public static Crowd Of(IGrouping<Layer, Trace> traces)
        {
            var sizes = traces.Key.Size is { } column ? traces.Key.Data.Numbers(column) : [];
            return new(
                traces.Count(),
                traces.Sum(trace => trace.Data.Count),
                sizes.Where(double.IsFinite).DefaultIfEmpty(0).Max()
            );
        }
    }
}
