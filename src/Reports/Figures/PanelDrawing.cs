using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using Quadrat.Core.Tables;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Draws one panel with its axes, reference lines and text marks.</summary>
internal sealed class PanelDrawing(Plot plot, Panel panel, OxyRect area, SvgCanvas canvas)
{
    /// <summary>From the axis to its labels.</summary>
    public const double TickRoom = 7;

    private const double TextSize = 11;

    public void Draw(OxyRect sheet, Ticks across, Ticks up, bool labelsUp)
    {
        var model = new PlotModel
        {
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(area.Left, area.Top, sheet.Right - area.Right, sheet.Bottom - area.Bottom),
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            PlotAreaBorderColor = Palette.Grey,
            TextColor = Palette.Ink,
            Axes = { new TickedAxis(AxisPosition.Bottom, panel.X, across, labelled: true), new TickedAxis(AxisPosition.Left, panel.Y, up, labelsUp) },
        };
        var traces = new TraceSeries(panel, plot.Looks);
        foreach (var series in traces.Fills().Concat(ReferenceLines()).Concat(traces.Strokes()))
        {
            model.Series.Add(series);
        }

        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(canvas, sheet);
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException($"The figure {plot.Figure.Name} could not be drawn.", failure);
        }

        DrawTexts();
    }

    private IEnumerable<Series> ReferenceLines()
    {
        var (x, y) = (panel.X, panel.Y);
        var (low, high) = (Math.Max(x.Min, y.Min), Math.Min(x.Max, y.Max));
        return x.Lines.Select(place => Reference(place, y.Min, place, y.Max))
            .Concat(y.Lines.Select(place => Reference(x.Min, place, x.Max, place)))
            .Concat(plot.Figure.Diagonal ? [Reference(low, low, high, high)] : []);

        static Series Reference(double x0, double y0, double x1, double y1) =>
            new LineSeries { Color = Palette.Grey, StrokeThickness = 1, Dashes = [4, 3], Points = { new(x0, y0), new(x1, y1) } };
    }

    private void DrawTexts()
    {
        var taken = new List<OxyRect>();
        foreach (var (layer, _, data) in panel.Traces.Where(trace => trace.Layer.Text is not null))
        {
            var labels = data.Where(datum => datum.IsDrawn && !layer.Data[layer.Text!].IsMissing(datum.Row))
                .Select(datum => (Datum: datum, Text: TextOf(layer, datum.Row))).ToList();
            if (layer.Mark != Mark.Heat)
            {
                labels.ForEach(label => WriteBeside(label.Datum, label.Text, taken));
            }
            else if (labels.All(label => FitsCell(label.Datum, label.Text)))
            {
                // Of rows in one cell, the first is the one that shows.
                foreach (var (cell, text) in labels.DistinctBy(label => (label.Datum.X, label.Datum.Y)))
                {
                    WriteInCell(cell, text, plot.Looks.FillOf(layer, cell.Row));
                }
            }
        }
    }

    private string TextOf(Layer layer, int row) => layer.Data[layer.Text!] is NumberColumn
        ? NumberText.Significant(layer.Number(layer.Text, row), 2)
        : plot.Figure.Names.Of(layer.Level(layer.Text, row)!);

    private bool FitsCell(Datum cell, string text) => cell.Box is var (across, up)
        && Lettering.Width(text, TextSize) + 2 <= (across.To - across.From) * area.Width / panel.X.Length
        && Lettering.LineHeight(TextSize) <= (up.To - up.From) * area.Height / panel.Y.Length;

    private void WriteInCell(Datum cell, string text, OxyColor fill)
    {
        var ink = (0.299 * fill.R) + (0.587 * fill.G) + (0.114 * fill.B) < 135 ? OxyColors.White : Palette.Ink;
        canvas.DrawText(OnSheet(cell), text, ink, null, TextSize, FontWeights.Normal, 0, HorizontalAlignment.Center, VerticalAlignment.Middle, null);
    }

    /// <summary>Takes the first free side of the point, and leaves out a label that has none.</summary>
    private void WriteBeside(Datum datum, string text, List<OxyRect> taken)
    {
        var (point, width, height) = (OnSheet(datum), Lettering.Width(text, TextSize), Lettering.LineHeight(TextSize));
        (int X, int Y)[] sides = [(0, -1), (1, 0), (-1, 0), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)];
        var free = sides
            .Select(side => new OxyRect(point.X - (width / 2) + (side.X * ((width / 2) + 6)), point.Y - (height / 2) + (side.Y * ((height / 2) + 4)), width, height))
            .Where(box => area.Contains(box.TopLeft) && area.Contains(box.BottomRight) && taken.All(other => other.Intersect(box).Width == 0));
        foreach (var box in free.Take(1).ToList())
        {
            taken.Add(box);
            canvas.Write(box.TopLeft, text, TextSize, HorizontalAlignment.Left);
        }
    }

    private ScreenPoint OnSheet(Datum datum) => new(
        area.Left + ((datum.X - panel.X.Min) / panel.X.Length * area.Width), area.Bottom - ((datum.Y - panel.Y.Min) / panel.Y.Length * area.Height));

    /// <summary>An axis whose ticks are already chosen.</summary>
    private sealed class TickedAxis : LinearAxis
    {
        private readonly double[] _places;
        private readonly bool _labelled;

        public TickedAxis(AxisPosition position, Scale scale, Ticks ticks, bool labelled)
        {
            (_places, _labelled) = ([.. ticks.Marks.Select(tick => tick.Place)], labelled);
            (Position, Minimum, Maximum, Angle, FontSize) = (position, scale.Min, scale.Max, ticks.Angle, Ticks.FontSize);
            (MajorStep, MinorStep) = (scale.Length, scale.Length);
            (MajorTickSize, AxisTickToLabelDistance, TicklineColor) = (4, TickRoom - 4, Palette.Grey);
            MajorGridlineStyle = scale.Dimension.IsCategorical && position == AxisPosition.Bottom ? LineStyle.None : LineStyle.Solid;
            MajorGridlineColor = Palette.Grid;
            LabelFormatter = place => ticks.Marks.MinBy(tick => Math.Abs(tick.Place - place))!.Label;
        }

        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (_labelled ? _places : [], _places, []);
    }
}
