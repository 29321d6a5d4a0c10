using OxyPlot;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Lays a plot out at one width. Lettering keeps its size, so a narrow sheet has fewer panels in a row.</summary>
internal sealed class FigureSheet
{
    public const double PageWidth = 720;
    public const double PhoneWidth = 350;

    private const double TitleSize = 13;
    private const double PanelTitleSize = 12.5;
    private const double Gap = 22;
    private const double RightMargin = 12;
    private const double NarrowestPanel = 112;

    private readonly Plot _plot;
    private readonly Figure _figure;
    private readonly double _width;
    private readonly SvgCanvas _canvas = new();
    private double _lastAxis;

    public FigureSheet(Plot plot, double width) => (_plot, _figure, _width) = (plot, plot.Figure, width);

    /// <summary>The widest that a category's label on the vertical axis may be.</summary>
    private double LabelRoom => _width * (_figure.Y.Free && _plot.Panels.Count > 1 && _width > PhoneWidth ? 0.2 : 0.38);

    public string Draw()
    {
        // The margins depend on the labels and the labels on the panels' size, so the layout is settled in a few passes.
        var grid = Arrange(Lettering.LineHeight(TitleSize), 34);
        for (var pass = 0; pass < 3; pass++)
        {
            grid = Arrange(Lettering.Height(SideTitle(grid), TitleSize), Math.Max(pass == 0 ? 0 : grid.LabelWidth, _plot.Panels.Max(panel => Up(panel, grid).Width)));
        }

        var legendLeft = _width > PhoneWidth ? Math.Min(grid.Left, 70) : 4;
        var top = new Legend(_plot, _canvas, legendLeft, _width - 4).Draw() + 8;
        var bottom = Rows(grid).Aggregate(top, (y, row) => DrawRow(row, grid, y));
        var title = Lettering.Wrap(_figure.X.Title, TitleSize, _width - 8, 3);
        var half = Lettering.Width(title, TitleSize) / 2;
        var centre = Math.Min(grid.Left + ((grid.Right - grid.Left) / 2), _width - half - 2);
        _canvas.Write(centre, bottom - 4, title, TitleSize, HorizontalAlignment.Center, VerticalAlignment.Top);
        var side = SideTitle(grid);
        var middle = Math.Max((top + _lastAxis) / 2, (Lettering.Width(side, TitleSize) / 2) + 2);
        _canvas.DrawText(new ScreenPoint(grid.Indent + 2, middle), side, Palette.Ink, null, TitleSize, FontWeights.Normal, -90, HorizontalAlignment.Center, VerticalAlignment.Top, null);
        var description = string.Concat(Markup.Runs(_figure.Caption.Length > 0 ? _figure.Caption : _figure.Name).Select(run => run.Text));
        return _canvas.Finish(_width, bottom + Lettering.Height(title, TitleSize), description);
    }

    private string SideTitle(Grid grid) => Lettering.Wrap(_figure.Y.Title, TitleSize, (Rows(grid).Count * grid.Height) + 30, 3);

    private Ticks Up(Panel panel, Grid grid) => Ticks.Up(panel.Y, grid.Height, LabelRoom);

    private Grid Arrange(double titleWidth, double labelWidth)
    {
        var left = titleWidth + 9 + labelWidth + PanelDrawing.TickRoom;
        var gap = _figure.Y.Free ? labelWidth + PanelDrawing.TickRoom + 14 : Gap;
        var room = _width - left - RightMargin;
        var count = _plot.Panels.Count;
        var wanted = _figure.Columns ?? _plot.GridColumns ?? (count == 4 ? 2 : count is 7 or 8 or > 9 ? 4 : 3);
        var fitting = Math.Max(1, (int)((room + gap) / (Narrowest() + gap)));
        var columns = Math.Clamp(wanted, 1, Math.Min(count, fitting));
        var width = (room - ((columns - 1) * gap)) / columns;
        var height = PanelHeight(width, columns);
        var fitted = _figure.Aspect is > 0 and var aspect ? Math.Min(width, height / aspect) : width;
        var indent = (width - fitted) * columns / 2;
        return new Grid(columns, indent, indent + left, gap, fitted, height, labelWidth);
    }

    private double Narrowest() => Math.Max(NarrowestPanel, _plot.Panels.Max(panel => Math.Min(panel.X.Dimension.Categories.Count * 22, 280)));

    private double PanelHeight(double width, int columns)
    {
        if (_figure.Aspect is > 0 and var aspect)
        {
            return Math.Clamp(width * aspect, 60, 440);
        }

        var categories = _plot.Panels.SelectMany(panel => panel.Y.Dimension.Categories).ToList();
        if (categories.Count == 0)
        {
            return Math.Clamp(width * (columns == 1 && _width > PhoneWidth ? 0.48 : columns > 2 && _plot.Panels.Count == columns ? 1 : 0.74), 110, _plot.Panels.Count > columns ? 210 : 310);
        }

        var abreast = _plot.Panels.Max(panel => panel.Traces.GroupBy(trace => trace.Layer).Max(traces => traces.Key.Stack ? 1
            : traces.SelectMany(trace => trace.Data).Where(datum => datum.IsDrawn).Select(datum => datum.Y).Distinct().CountBy(y => Math.Round(y)).Select(row => row.Value).DefaultIfEmpty(1).Max()));
        var wraps = categories.Any(tick => Lettering.Width(tick.Label, Ticks.FontSize) > LabelRoom);
        var rows = _plot.Panels.Max(panel => panel.Y.Dimension.Categories.Count);
        var heat = _figure.Layers.Any(layer => layer.Mark == Mark.Heat);
        var slot = Math.Max(wraps ? 31 : rows > 20 ? 15 : heat ? 30 : 24, abreast > 1 ? (abreast * 10) + 6 : 0);
        return Math.Clamp(rows * slot, 64, 900);
    }

    /// <summary>The panels by row, each with its column. A full grid keeps the gaps of its empty cells.</summary>
    private List<List<(Panel Panel, int Column)>> Rows(Grid grid) =>
    [
        .. _plot.Panels.Select((panel, index) => (Panel: panel, Cell: _plot.GridColumns == grid.Columns ? panel.Cell : index))
            .GroupBy(placed => placed.Cell / grid.Columns, placed => (placed.Panel, placed.Cell % grid.Columns)).Select(row => row.ToList()),
    ];

    /// <summary>Returns where the next row starts.</summary>
    private double DrawRow(List<(Panel Panel, int Column)> row, Grid grid, double top)
    {
        var titles = row.Select(cell => Lettering.Wrap(cell.Panel.Title, PanelTitleSize, grid.Width + 8, 3, bold: true)).ToList();
        top += titles.Max(title => Lettering.Height(title, PanelTitleSize)) is > 0 and var titleHeight ? titleHeight + 4 : 0;
        var ticks = row.Select(cell => Ticks.Across(cell.Panel.X, grid.Width, RightMargin - 1)).ToList();
        _lastAxis = top + grid.Height;
        var bottom = _lastAxis + PanelDrawing.TickRoom + ticks.Max(axis => axis.Height) + 10;
        foreach (var (index, (panel, column)) in row.Index())
        {
            var area = new OxyRect(grid.Left + (column * (grid.Width + grid.Gap)), top, grid.Width, grid.Height);
            _canvas.Write(area.Left, top - 4, titles[index], PanelTitleSize, HorizontalAlignment.Left, VerticalAlignment.Bottom, bold: true);
            new PanelDrawing(_plot, panel, area, _canvas).Draw(new OxyRect(0, 0, _width, bottom), ticks[index], Up(panel, grid), labelsUp: index == 0 || _figure.Y.Free);
        }

        return bottom;
    }

    /// <param name="Indent">The blank that centres panels held to an aspect.</param>
    /// <param name="Width">Of one panel, as is <paramref name="Height"/>.</param>
    private sealed record Grid(int Columns, double Indent, double Left, double Gap, double Width, double Height, double LabelWidth)
    {
        public double Right => Left + (Columns * (Width + Gap)) - Gap;
    }
}
