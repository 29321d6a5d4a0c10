using OxyPlot;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Draws a whole figure at one width: legend, panels and the titles of the axes.</summary>
internal sealed class FigureSheet(Plot plot, double width)
{
    public const double PageWidth = 720;
    public const double PhoneWidth = 350;

    private const double PanelTitleSize = 12.5;
    private const double TitleSize = PanelGrid.TitleSize;

    private readonly SvgCanvas _canvas = new();
    private readonly PanelGrid _grid = new(plot, width);

    public string Draw() => plot.Figure.Layers[0].Mark == Mark.Arrow ? new ArrowSheet(plot, width).Draw() : DrawPanels();

    private string DrawPanels()
    {
        var legendLeft = width > PhoneWidth ? Math.Min(_grid.Left, 70) : 4;
        var top = new Legend(plot, _canvas, legendLeft, width - 4).Draw() + 8;
        var axis = top;
        var bottom = top;
        foreach (var row in _grid.Rows)
        {
            (axis, bottom) = DrawRow(row, bottom);
        }

        var side = _grid.SideTitle;
        var middle = Math.Max((top + axis) / 2, (Lettering.Width(side, TitleSize) / 2) + 2);
        _canvas.Write(new(_grid.Indent + 2, middle), side, TitleSize, HorizontalAlignment.Center, angle: -90);

        var title = Lettering.Wrap(plot.Figure.X.Title, TitleSize, width - 8, lines: 3);
        var centre = Math.Min((_grid.Left + _grid.Right) / 2, width - (Lettering.Width(title, TitleSize) / 2) - 2);
        _canvas.Write(new(centre, bottom - 4), title, TitleSize, HorizontalAlignment.Center);

        var description = Markup.Plain(plot.Figure.Caption.Length > 0 ? plot.Figure.Caption : plot.Figure.Name);
        return _canvas.Finish(width, bottom + Lettering.Height(title, TitleSize), description);
    }

    /// <summary>Returns where the row's horizontal axis lies, and where the next row starts.</summary>
    private (double Axis, double Bottom) DrawRow(List<(Panel Panel, int Column)> row, double top)
    {
        var titles = row.ConvertAll(cell =>
            Lettering.Wrap(cell.Panel.Facet.Title, PanelTitleSize, _grid.PanelWidth + 8, 3, bold: true)
        );
        var ticks = row.ConvertAll(cell => _grid.TicksAcross(cell.Panel));
        top += titles.Max(title => title.Length == 0 ? 0 : Lettering.Height(title, PanelTitleSize) + 4);
        var bottom = top + _grid.PanelHeight + PanelDrawing.TickRoom + ticks.Max(axis => axis.Height) + 10;
        foreach (var (index, (panel, column)) in row.Index())
        {
            var area = new OxyRect(_grid.LeftOf(column), top, _grid.PanelWidth, _grid.PanelHeight);
            var titleTop = top - 4 - Lettering.Height(titles[index], PanelTitleSize);
            _canvas.Write(new(area.Left, titleTop), titles[index], PanelTitleSize, HorizontalAlignment.Left, bold: true);
            new PanelDrawing(plot, panel, area, _canvas).Draw(
                new OxyRect(0, 0, width, bottom),
                ticks[index],
                _grid.TicksUp(panel),
                index == 0 || plot.Figure.Y.Free
            );
        }

        return (top + _grid.PanelHeight, bottom);
    }
}
