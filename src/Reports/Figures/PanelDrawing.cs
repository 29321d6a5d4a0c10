using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Quadrat.Reports.Figures;

/// <summary>Has OxyPlot draw one panel, with its axes and reference lines, in its area of the sheet.</summary>
internal sealed class PanelDrawing(Plot plot, Panel panel, OxyRect area, SvgCanvas canvas)
{
    /// <summary>From the axis to its labels.</summary>
    public const double TickRoom = 7;

    private const double TickLength = 4;

    public void Draw(OxyRect sheet, Ticks across, Ticks up, bool labelsUp)
    {
        var model = new PlotModel
        {
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(area.Left, area.Top, sheet.Right - area.Right, sheet.Bottom - area.Bottom),
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
            PlotAreaBorderColor = Palette.Grey,
            TextColor = Palette.Ink,
        };
        model.Axes.Add(Axis(AxisPosition.Bottom, panel.X, across, labelled: true));
        model.Axes.Add(Axis(AxisPosition.Left, panel.Y, up, labelsUp));
        var fills = new FillSeries(panel, plot.Looks).FromLowest();
        foreach (var series in fills.Concat(ReferenceLines()).Concat(new StrokeSeries(panel).FromLowest()))
        {
            model.Series.Add(series);
        }

        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(canvas, sheet);
        if (model.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException($"The figure {plot.Figure.Name} could not be drawn.", failure);
        }

        new TextMarks(plot, panel, area, canvas).Draw();
    }

    private static ChosenAxis Axis(AxisPosition position, Scale scale, Ticks ticks, bool labelled) =>
        new(ticks, labelled)
        {
            Position = position,
            Minimum = scale.Min,
            Maximum = scale.Max,
            MajorStep = scale.Length,
            MinorStep = scale.Length,
            Angle = ticks.Angle,
            FontSize = Ticks.FontSize,
            LabelFormatter = place => ticks.Marks.MinBy(tick => Math.Abs(tick.Place - place))!.Label,
            MajorTickSize = TickLength,
            AxisTickToLabelDistance = TickRoom - TickLength,
            TicklineColor = Palette.Grey,
            MajorGridlineStyle =
                scale.Dimension.IsCategorical && position == AxisPosition.Bottom ? LineStyle.None : LineStyle.Solid,
            MajorGridlineColor = Palette.Grid,
        };

    private IEnumerable<Series> ReferenceLines()
    {
        var x = panel.X;
        var y = panel.Y;
        var low = Math.Max(x.Min, y.Min);
        var high = Math.Min(x.Max, y.Max);
        return x
            .Lines.Select(place => Reference(new(place, y.Min), new(place, y.Max)))
            .Concat(y.Lines.Select(place => Reference(new(x.Min, place), new(x.Max, place))))
            .Concat(plot.Figure.Diagonal ? [Reference(new(low, low), new(high, high))] : []);

        static Series Reference(DataPoint from, DataPoint to) =>
            new LineSeries
            {
                Color = Palette.Grey,
                StrokeThickness = 1,
                Dashes = [4, 3],
                Points = { from, to },
            };
    }

    /// <summary>An axis whose ticks are already chosen.</summary>
    private sealed class ChosenAxis(Ticks ticks, bool labelled) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            majorTickValues = [.. ticks.Marks.Select(tick => tick.Place)];
            majorLabelValues = labelled ? majorTickValues : [];
            minorTickValues = [];
        }
    }
}
