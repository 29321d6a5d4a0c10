using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>Draws the keys and the colour bar above a figure, in as many rows as they need.</summary>
internal sealed class Legend(Plot plot, SvgCanvas canvas, double left, double right)
{
    private const double FontSize = 12.5;
    private const double Gap = 16;
    private const double KeyHeight = 12;
    private const int MostEntries = 24;
    private const EdgeRenderingMode Edges = EdgeRenderingMode.Automatic;

    /// <summary>The part of the current row that is taken.</summary>
    private OxyRect _row = new(left, 4, 0, 0);

    /// <summary>Returns the height taken.</summary>
    public double Draw()
    {
        var entries = plot.Looks.Entries;
        var ramp = plot.Looks.Ramp;
        if (entries.Count == 0 && ramp is null)
        {
            return 0;
        }

        Write(plot.Figure.Legend.Length == 0 && ramp is not null ? plot.Looks.RampTitle : plot.Figure.Legend, 0, bold: true);
        if (ramp is not null)
        {
            DrawBar(ramp);
        }

        foreach (var entry in entries.Take(MostEntries))
        {
            var width = entry.Layers.Any(layer => layer.IsLine) ? 28 : KeyHeight;
            var corner = Write(entry.Label, width + 5);
            DrawKey(entry, new OxyRect(corner.X, corner.Y + 1.5, width, KeyHeight));
        }

        Write(entries.Count > MostEntries ? $"and {entries.Count - MostEntries} more" : "", 0);
        return _row.Bottom + 6;
    }

    /// <summary>Writes a label after room for its key, and returns where that room starts.</summary>
    private ScreenPoint Write(string label, double keyWidth, bool bold = false)
    {
        if (label.Length == 0 && keyWidth == 0)
        {
            return _row.TopRight;
        }

        var text = Lettering.Wrap(label, FontSize, right - left - keyWidth, lines: 3, bold);
        var corner = Claim(keyWidth + Lettering.Width(text, FontSize, bold), Lettering.Height(text, FontSize));
        canvas.Write(new(corner.X + keyWidth, corner.Y), text, FontSize, HorizontalAlignment.Left, bold);
        return corner;
    }

    private ScreenPoint Claim(double width, double height)
    {
        if (_row.Width > 0 && _row.Right + width > right)
        {
            _row = new OxyRect(left, _row.Bottom + 4, 0, 0);
        }

        var corner = _row.TopRight;
        _row = new OxyRect(left, _row.Top, _row.Width + width + Gap, Math.Max(_row.Height, height));
        return corner;
    }

    private void DrawKey(LegendEntry entry, OxyRect box)
    {
        var look = entry.Look;
        var middle = box.Center;
        foreach (var layer in entry.Layers.OrderBy(layer => layer.Mark))
        {
            if (FillSeries.OpacityOf(layer) is > 0 and var opacity)
            {
                canvas.DrawRectangle(box, look.Faded(opacity), look.Color, layer.Mark == Mark.Polygon ? 1 : 0, Edges);
            }

            if (layer.IsLine)
            {
                canvas.Rule(new(box.Left, middle.Y), new(box.Right, middle.Y), look, StrokeSeries.LineWidth);
            }
            else if (layer.Mark is Mark.Point or Mark.Text)
            {
                canvas.DrawMarker(middle, look.Marker, look.Outline, StrokeSeries.PointRadius, look.Color, look.Color, 0, Edges);
            }
        }
    }

    private void DrawBar(ColorRamp ramp)
    {
        const double Overhang = 14;
        var width = Math.Min(260, right - left - (2 * Overhang));
        var corner = Claim(width + (2 * Overhang), KeyHeight + 4 + Lettering.LineHeight(Ticks.FontSize));
        var bar = new OxyRect(corner.X + Overhang, corner.Y + 1.5, width, KeyHeight);
        var step = width / ColorRamp.Steps;
        for (var i = 0; i < ColorRamp.Steps; i++)
        {
            var color = ramp[double.Lerp(ramp.Min, ramp.Max, (i + 0.5) / ColorRamp.Steps)];
            canvas.DrawRectangle(new OxyRect(bar.Left + (i * step), bar.Top, step, bar.Height), color, color, 0, Edges);
        }

        var range = new Extent(ramp.Min, ramp.Max);
        var candidates = RoundTicks.Candidates(plot.Figure.Fill.Type, ramp.Min, ramp.Max, whole: false);
        foreach (var (place, label) in Ticks.NumbersAcross(candidates, range, width, Overhang).Marks)
        {
            var x = bar.Left + ((place - range.From) / range.Length * width);
            canvas.Rule(new(x, bar.Bottom), new(x, bar.Bottom + 3), new Look(Palette.Grey, 0), 1);
            canvas.Write(new(x, bar.Bottom + 3), label, Ticks.FontSize, HorizontalAlignment.Center);
        }
    }
}
