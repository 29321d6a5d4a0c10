using OxyPlot;
using OxyPlot.Series;

namespace Quadrat.Reports.Figures;

/// <summary>A panel's filled marks as OxyPlot series: cells, areas, polygons, bars and the bands around lines.</summary>
internal sealed class FillSeries(Panel panel, Looks looks)
{
    public IEnumerable<Series> FromLowest() => panel.Traces.OrderBy(trace => trace.Layer.Mark).SelectMany(Of);

    /// <summary>How strongly a layer fills, in the figure and in its key; zero if it has no fill.</summary>
    public static double OpacityOf(Layer layer) =>
        layer.Mark switch
        {
            Mark.Heat => layer.Opacity ?? 1,
            Mark.Area or Mark.Bar => layer.Opacity ?? 0.9,
            Mark.Polygon => layer.Opacity ?? 0.3,
            _ => layer.IsLine && layer.Lower is not null ? 0.18 : 0,
        };

    private static OxyColor FillOf(Trace trace) => trace.Look.Faded(OpacityOf(trace.Layer));

    private IEnumerable<Series> Of(Trace trace) =>
        trace.Layer.Mark switch
        {
            Mark.Heat => [Boxes(Cells(trace))],
            Mark.Area => [Between(trace, [.. trace.Drawn.Select(datum => datum with { Up = datum.Box!.Up })])],
            Mark.Polygon => [new Outline([.. trace.Drawn.Select(datum => datum.Point)], FillOf(trace), trace.Look)],
            Mark.Bar => [Boxes(trace.Drawn.Select(bar => (bar.Box!, FillOf(trace))))],
            _ => trace.Layer.IsLine ? Bands(trace) : [],
        };

    /// <summary>A band for each unbroken stretch of intervals.</summary>
    private IEnumerable<Series> Bands(Trace trace)
    {
        var stretches = new List<List<Datum>> { new() };
        foreach (var datum in trace.Data)
        {
            if (datum.Up.Exists && !double.IsNaN(datum.X))
            {
                stretches[^1].Add(datum);
            }
            else
            {
                stretches.Add([]);
            }
        }

        return stretches.Where(stretch => stretch.Count > 1).Select(stretch => Between(trace, stretch));
    }

    private Outline Between(Trace trace, List<Datum> data)
    {
        var upper = StrokeSeries.Route(trace, data.ConvertAll(datum => panel.Near(datum.X, datum.Up.To)));
        var lower = StrokeSeries.Route(trace, data.ConvertAll(datum => panel.Near(datum.X, datum.Up.From)));
        return new Outline([.. upper, .. lower.Reverse()], FillOf(trace), edge: null);
    }

    /// <summary>Neighbours of one colour are merged, which shrinks a fine grid many times.</summary>
    private IEnumerable<(Box Box, OxyColor Color)> Cells(Trace trace)
    {
        var runs = new List<(Box Box, OxyColor Color)>();
        foreach (var cell in trace.Data.OrderBy(cell => (cell.Y, cell.X)))
        {
            var box = cell.Box!;
            var color = new Look(looks.FillOf(trace.Layer, cell.Row), 0).Faded(OpacityOf(trace.Layer));
            if (runs is [.., var last] && last.Color == color && last.Box.Up == box.Up && last.Box.Across.To == box.Across.From)
            {
                runs[^1] = (box with { Across = new Extent(last.Box.Across.From, box.Across.To) }, color);
            }
            else
            {
                runs.Add((box, color));
            }
        }

        return runs.OrderBy(run => run.Color.ToUint());
    }

    private RectangleBarSeries Boxes(IEnumerable<(Box Box, OxyColor Color)> boxes)
    {
        var series = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null };
        foreach (var ((across, up), color) in boxes)
        {
            var from = panel.Near(across.From, up.From);
            var to = panel.Near(across.To, up.To);
            series.Items.Add(new RectangleBarItem(from.X, from.Y, to.X, to.Y) { Color = color });
        }

        return series;
    }

    /// <summary>A filled shape. OxyPlot has one only as an annotation, which cannot lie between series.</summary>
    private sealed class Outline(DataPoint[] corners, OxyColor fill, Look? edge) : XYAxisSeries
    {
        public override void Render(IRenderContext rc)
        {
            var stroke = edge?.Color ?? OxyColors.Undefined;
            rc.DrawPolygon([.. corners.Select(Transform)], fill, stroke, 1.2, EdgeRenderingMode.Automatic, edge?.Dashes);
        }
    }
}
