using OxyPlot;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Writes a panel's labels beside their points and in their cells, leaving out those that have no room.</summary>
internal sealed class TextMarks(Plot plot, Panel panel, OxyRect area, SvgCanvas canvas)
{
    private const double FontSize = 11;

    private static readonly double Height = Lettering.LineHeight(FontSize);

    /// <summary>Where a label may stand, best first.</summary>
    private static readonly (int X, int Y)[] Sides = [(0, -1), (1, 0), (-1, 0), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)];

    public void Draw()
    {
        var traces = panel.Traces.Where(trace => trace.Layer.Text is not null).ToLookup(trace => trace.Layer.Mark == Mark.Heat);
        foreach (var cells in traces[true])
        {
            WriteInCells(cells);
        }

        var labels = traces[false].SelectMany(Labels).ToList();
        var taken = labels.ConvertAll(label => Centred(OnSheet(label.Datum), 6, 6));
        labels.ForEach(label => WriteBeside(OnSheet(label.Datum), label.Text, taken));
    }

    private static OxyRect Centred(ScreenPoint centre, double width, double height) =>
        new(centre.X - (width / 2), centre.Y - (height / 2), width, height);

    /// <summary>By luma, which weighs red, green and blue as the eye does.</summary>
    private static bool IsDark(OxyColor color) => (0.299 * color.R) + (0.587 * color.G) + (0.114 * color.B) < 135;

    private IEnumerable<(Datum Datum, string Text)> Labels(Trace trace)
    {
        var layer = trace.Layer;
        var column = trace.Layer.Text!;
        return trace.Drawn.Where(datum => !layer.Data[column].IsMissing(datum.Row)).Select(datum => (datum, Text(datum.Row)));

        string Text(int row) =>
            layer.HoldsText(column)
                ? plot.Figure.Names.Of(layer.Level(column, row)!)
                : NumberText.Significant(layer.Number(column, row), digits: 2);
    }

    /// <summary>Every cell is labelled or none, since a gap would read as a missing value.</summary>
    private void WriteInCells(Trace cells)
    {
        var labels = Labels(cells).ToList();
        if (!labels.All(label => Fits(label.Datum.Box!, label.Text)))
        {
            return;
        }

        foreach (var (cell, text) in labels)
        {
            var ink = IsDark(plot.Looks.FillOf(cells.Layer, cell.Row)) ? OxyColors.White : Palette.Ink;
            canvas.Write(Centred(OnSheet(cell), 0, Height).TopLeft, text, FontSize, HorizontalAlignment.Center, color: ink);
        }
    }

    private bool Fits(Box cell, string text) =>
        Lettering.Width(text, FontSize) + 2 <= cell.Across.Length / panel.X.Length * area.Width
        && Height <= cell.Up.Length / panel.Y.Length * area.Height;

    private void WriteBeside(ScreenPoint point, string text, List<OxyRect> taken)
    {
        var width = Lettering.Width(text, FontSize);
        foreach (var (x, y) in Sides)
        {
            var box = Centred(point, width, Height).Offset(x * ((width / 2) + 6), y * ((Height / 2) + 4));
            if (
                area.Contains(box.TopLeft)
                && area.Contains(box.BottomRight)
                && taken.All(other => other.Intersect(box).Width == 0)
            )
            {
                taken.Add(box);
                canvas.Write(box.TopLeft, text, FontSize, HorizontalAlignment.Left);
                return;
            }
        }
    }

    private ScreenPoint OnSheet(Datum datum) =>
        new(area.Left + (panel.X.Fraction(datum.X) * area.Width), area.Bottom - (panel.Y.Fraction(datum.Y) * area.Height));
}
