namespace Quadrat.Reports.Figures;

/// <summary>
/// Sizes and places a plot's panels at one width. Lettering keeps its size, so a narrow sheet has fewer in a row.
/// </summary>
internal sealed class PanelGrid
{
    public const double TitleSize = 13;
    public const double RightMargin = 12;

    private const double UsualGap = 22;

    /// <summary>Shares often fill their axis, which sets one panel's "100%" beside the next one's "0%".</summary>
    private const double GapBetweenShares = 34;

    private const double NarrowestPanel = 112;

    private readonly Plot _plot;
    private readonly double _sheetWidth;
    private double _gap;

    public PanelGrid(Plot plot, double sheetWidth)
    {
        _plot = plot;
        _sheetWidth = sheetWidth;

        // The margins depend on the labels and the labels on the panels' size, so the layout is settled in a few passes.
        Arrange(Lettering.LineHeight(TitleSize), labelWidth: 34);
        var labelWidth = 0.0;
        for (var pass = 0; pass < 3; pass++)
        {
            labelWidth = Math.Max(labelWidth, plot.Panels.Max(panel => TicksUp(panel).Width));
            Arrange(Lettering.Height(SideTitle, TitleSize), labelWidth);
        }
    }

    public int Columns { get; private set; }

    /// <summary>The blank that centres panels held to an aspect.</summary>
    public double Indent { get; private set; }

    public double Left { get; private set; }

    public double Right => LeftOf(Columns - 1) + PanelWidth;

    public double PanelWidth { get; private set; }

    public double PanelHeight { get; private set; }

    public string SideTitle => Lettering.Wrap(_plot.Figure.Y.Title, TitleSize, (Rows.Count * PanelHeight) + 30, lines: 3);

    /// <summary>The panels by row, each with its column. A full grid keeps the gaps of its empty cells.</summary>
    public List<List<(Panel Panel, int Column)>> Rows =>
        [
            .. _plot
                .Panels.Select((panel, index) => (Panel: panel, Cell: _plot.GridColumns == Columns ? panel.Facet.Cell : index))
                .GroupBy(placed => placed.Cell / Columns, placed => (placed.Panel, placed.Cell % Columns))
                .Select(row => row.ToList()),
        ];

    private bool IsWide => _sheetWidth > FigureSheet.PhoneWidth;

    /// <summary>The widest that a category's label on the vertical axis may be.</summary>
    private double LabelRoom => _sheetWidth * (_plot.Figure.Y.Free && _plot.Panels.Count > 1 && IsWide ? 0.2 : 0.38);

    public double LeftOf(int column) => Left + (column * (PanelWidth + _gap));

    public Ticks TicksUp(Panel panel) => Ticks.Up(panel.Y, PanelHeight, LabelRoom);

    public Ticks TicksAcross(Panel panel) => Ticks.Across(panel.X, PanelWidth, RightMargin - 1);

    private void Arrange(double titleWidth, double labelWidth)
    {
        var margin = titleWidth + 9 + labelWidth + PanelDrawing.TickRoom;
        var room = _sheetWidth - margin - RightMargin;
        var plainGap = _plot.Figure.X.Type == ScaleType.Percent ? GapBetweenShares : UsualGap;
        _gap = _plot.Figure.Y.Free ? labelWidth + PanelDrawing.TickRoom + 14 : plainGap;
        Columns = ColumnsIn(room);
        var width = (room - ((Columns - 1) * _gap)) / Columns;
        if (_plot.Figure.Aspect is > 0 and var aspect)
        {
            PanelHeight = Math.Clamp(width * aspect, aspect < 0.5 ? 120 : 60, 440);
            PanelWidth = Math.Min(width, PanelHeight / aspect);
        }
        else
        {
            PanelWidth = width;
            PanelHeight = _plot.Panels[0].Y.Dimension.IsCategorical ? HeightOfCategories() : HeightAt(width);
        }

        Indent = (width - PanelWidth) * Columns / 2;
        Left = Indent + margin;
    }

    private int ColumnsIn(double room)
    {
        var count = _plot.Panels.Count;
        var wanted = _plot.Figure.Columns
            ?? _plot.GridColumns
            ?? count switch
            {
                4 => 2,
                7 or 8 or > 9 => 4,
                _ => 3,
            };
        var categories = _plot.Panels.Max(panel => panel.X.Dimension.Categories.Count);
        var fitting = (int)((room + _gap) / (Math.Clamp(categories * 22, NarrowestPanel, 280) + _gap));
        return Math.Clamp(Math.Min(wanted, fitting), 1, count);
    }

    private double HeightAt(double width)
    {
        var isOneRow = _plot.Panels.Count == Columns;
        var aspect = Columns switch
        {
            1 when IsWide => 0.48,
            > 2 when isOneRow => 1,
            _ => 0.74,
        };
        return Math.Clamp(width * aspect, 110, isOneRow ? 310 : 210);
    }

    /// <summary>Each category gets room for its label and for the marks that stand side by side on it.</summary>
    private double HeightOfCategories()
    {
        var rows = _plot.Panels.Max(panel => panel.Y.Dimension.Categories.Count);
        var wraps = _plot.Panels.SelectMany(panel => panel.Y.Dimension.Categories).Any(tick => tick.Width > LabelRoom);
        var hasCells = _plot.Figure.Layers.Any(layer => layer.Mark == Mark.Heat);
        var forLabel = rows switch
        {
            _ when wraps => 31,
            > 20 => 15,
            _ when hasCells => 30,
            _ => 24,
        };
        var abreast = _plot
            .Panels.SelectMany(panel => panel.Traces)
            .SelectMany(trace => trace.Drawn)
            .Select(datum => datum.Y)
            .Distinct()
            .CountBy(Math.Round)
            .Max(row => row.Value);
        return Math.Clamp(rows * Math.Max(forLabel, abreast > 1 ? (abreast * 10) + 6 : 0), 64, 900);
    }
}
