using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>Draws the keys and the colour bar above a figure, in as many rows as they need.</summary>
internal sealed class Legend(Plot plot, SvgCanvas canvas, double left, double right)
{
    private const double FontSize = 12.5;
    private const double RowHeight = 19;
    private const double Gap = 16;
    private const int MostEntries = 24;
    private const EdgeRenderingMode Edges = EdgeRenderingMode.Automatic;

    private ScreenPoint _next;

    /// <summary>How far the current row reaches below a row of one line.</summary>
    private double _extra;

    /// <summary>Returns the height taken.</summary>
    public double Draw()
    {
        _next = new ScreenPoint(left, 2 + (RowHeight / 2));
        var (entries, ramp) = (plot.Looks.Entries, plot.Looks.Ramp);
        var title = plot.Figure.Legend.Length == 0 && ramp is not null ? plot.Looks.RampTitle : plot.Figure.Legend;
        if (entries.Count == 0 && ramp is null)
        {
            return 0;
        }

        if (title.Length > 0)
        {
            Item(title, 0, bold: true);
        }

        if (ramp is not null)
        {
            DrawBar(ramp);
        }

        foreach (var entry in entries.Take(MostEntries))
        {
            var width = entry.Layers.Any(layer => layer.IsLine) ? 28 : 12;
            DrawKey(entry, new OxyRect(Item(entry.Label, width + 5), _next.Y - 6, width, 12));
        }

        if (entries.Count > MostEntries)
        {
            Item($"and {entries.Count - MostEntries} more", 0);
        }

        return _next.Y + (RowHeight / 2) + _extra + 4;
    }

    /// <summary>Writes a label after room for its key, and returns where that room starts.</summary>
    private double Item(string label, double keyWidth, bool bold = false)
    {
        var text = Lettering.Wrap(label, FontSize, right - left - keyWidth, 3, bold);
        var start = Claim(keyWidth + Lettering.Width(text, FontSize, bold));
        var top = _next.Y - (Lettering.LineHeight(FontSize) / 2);
        canvas.Write(new(start + keyWidth, top), text, FontSize, HorizontalAlignment.Left, bold);
        _extra = Math.Max(_extra, Lettering.Height(text, FontSize) - Lettering.LineHeight(FontSize));
        return start;
    }

    private double Claim(double width)
    {
        if (_next.X > left && _next.X + width > right)
        {
            (_next, _extra) = (new ScreenPoint(left, _next.Y + RowHeight + _extra), 0);
        }

        var start = _next.X;
        _next = new ScreenPoint(start + width + Gap, _next.Y);
        return start;
    }

    private void DrawKey(LegendEntry entry, OxyRect box)
    {
        var look = entry.Look;
        foreach (var layer in entry.Layers.OrderBy(layer => layer.Mark))
        {
            var opacity = layer.Mark switch
            {
                Mark.Polygon => layer.Opacity ?? TraceSeries.PolygonOpacity,
                Mark.Heat or Mark.Area or Mark.Bar => layer.Opacity ?? 0.9,
                _ => layer.IsLine && layer.Lower is not null ? TraceSeries.BandOpacity : 0,
            };
            if (opacity > 0)
            {
                canvas.DrawRectangle(box, look.Faded(opacity), look.Color, layer.Mark == Mark.Polygon ? 1 : 0, Edges);
            }

            if (layer.IsLine)
            {
                canvas.DrawLine([new(box.Left, box.Center.Y), new(box.Right, box.Center.Y)], look.Color, TraceSeries.LineWidth, Edges, look.Dashes, LineJoin.Round);
            }
            else if (layer.Mark == Mark.Point)
            {
                canvas.DrawMarker(box.Center, look.Marker, look.Outline, TraceSeries.PointRadius, look.Color, OxyColors.Undefined, 0, Edges);
            }
        }
    }

    private void DrawBar(ColorRamp ramp)
    {
        const double Overhang = 14;
        var width = Math.Min(260, right - left - (2 * Overhang));
        var bar = new OxyRect(Claim(width + (2 * Overhang)) + Overhang, _next.Y - 5, width, 10);
        var step = width / ColorRamp.Steps;
        for (var index = 0; index < ColorRamp.Steps; index++)
        {
            var color = ramp[double.Lerp(ramp.Min, ramp.Max, (index + 0.5) / ColorRamp.Steps)];
            canvas.DrawRectangle(new OxyRect(bar.Left + (index * step), bar.Top, step, bar.Height), color, OxyColors.Undefined, 0, Edges);
        }

        var type = plot.Figure.Fill.Percent ? ScaleType.Percent : ScaleType.Linear;
        foreach (var (place, label) in Ticks.Numbers(type, ramp.Min, ramp.Max, whole: false, width, Overhang).Marks)
        {
            var x = bar.Left + ((place - ramp.Min) / (ramp.Max - ramp.Min) * width);
            canvas.DrawLine([new(x, bar.Bottom), new(x, bar.Bottom + 3)], Palette.Grey, 1, Edges, null, LineJoin.Round);
            canvas.Write(new(x, bar.Bottom + 3), label, Ticks.FontSize, HorizontalAlignment.Center);
        }

        _extra = Math.Max(_extra, Ticks.FontSize + 2);
    }
}
