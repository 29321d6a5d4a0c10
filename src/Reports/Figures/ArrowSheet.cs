using OxyPlot;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>
/// Draws a graph: its nodes in a line, with arrows onward as arcs on one side and arrows back on the other. An arc is as high as
/// it is long, so that their labels keep apart. The line runs across the sheet if the names fit, and otherwise down it.
/// </summary>
internal sealed class ArrowSheet
{
    private const double NameSize = 12.5;
    private const double LabelSize = 11;
    private const double NodeHeight = 28;
    private const double LineWidth = 1.5;
    private const double HeadLength = 8;
    private const int MostLabelled = 40;

    private readonly SvgCanvas _canvas = new();
    private readonly Plot _plot;
    private readonly Layer _layer;
    private readonly double _width;
    private readonly List<string> _nodes;
    private readonly List<Arc> _arcs;
    private readonly double _nodeWidth;
    private readonly bool _isAcross;
    private double _top;

    public ArrowSheet(Plot plot, double width)
    {
        _plot = plot;
        _layer = plot.Figure.Layers[0];
        _width = width;
        var rows = Enumerable.Range(0, _layer.Data.RowCount).Where(row => From(row) is not null && To(row) is not null).ToList();
        _nodes = [.. rows.Select(From).Concat(rows.Select(To)).OfType<string>().Distinct()];
        var widest = _nodes.Max(node => Lettering.Width(plot.Figure.Names.Of(node), NameSize, bold: true));
        _nodeWidth = Math.Clamp(widest + 18, 64, width / 3);
        _isAcross = _nodes.Count * (_nodeWidth + 22) <= width;
        _arcs =
        [
            .. rows.GroupBy(row => (From: _nodes.IndexOf(From(row)!), To: _nodes.IndexOf(To(row)!)))
                .SelectMany(pair => pair.Select((row, repeat) => new Arc(row, pair.Key.From, pair.Key.To, repeat))),
        ];
    }

    /// <summary>The distance between the middles of neighbouring nodes.</summary>
    private double Pitch => _isAcross ? Math.Min(190, _width / _nodes.Count) : 2.4 * NodeHeight;

    private double HalfAlong => (_isAcross ? _nodeWidth : NodeHeight) / 2;

    private double HalfAside => (_isAcross ? NodeHeight : _nodeWidth) / 2;

    public string Draw()
    {
        _top = new Legend(_plot, _canvas, 4, _width - 4).Draw() + 8;
        _arcs.ForEach(DrawArc);
        foreach (var (index, node) in _nodes.Index())
        {
            var centre = Place(index * Pitch, 0);
            var box = new OxyRect(centre.X - _nodeWidth / 2, centre.Y - NodeHeight / 2, _nodeWidth, NodeHeight);
            _canvas.DrawRectangle(box, Palette.Grid, Palette.Grey, 1, EdgeRenderingMode.Automatic);
            var name = Lettering.Wrap(_plot.Figure.Names.Of(node), NameSize, _nodeWidth - 8, lines: 1, bold: true);
            _canvas.Write(
                new(centre.X, centre.Y - Lettering.LineHeight(NameSize) / 2),
                name,
                NameSize,
                HorizontalAlignment.Center,
                bold: true
            );
        }

        if (_layer.Text is not null && _arcs.Count <= MostLabelled)
        {
            _arcs.ForEach(WriteLabel);
        }

        var height = _isAcross ? Room(-1) + Room(1) : _nodes.Count * Pitch;
        return _canvas.Finish(
            _width,
            _top + height,
            Markup.Plain(_plot.Figure.Caption.Length > 0 ? _plot.Figure.Caption : _plot.Figure.Name)
        );
    }

    private string? From(int row) => _layer.Level(_layer.X, row);

    private string? To(int row) => _layer.Level(_layer.Y, row);

    /// <summary>How far an arc rises from the edge of its nodes.</summary>
    private double Rise(Arc arc)
    {
        var levels = _arcs.Max(other => other.Level);
        var most = _isAcross ? 190 : _width / 2 - HalfAside - 24;
        return Math.Min(22 + arc.Level * 19, most * (1 + arc.Level) / (1.0 + levels));
    }

    /// <summary>What the arcs and labels on one side of the line take.</summary>
    private double Room(int side) => HalfAside + 10 + _arcs.Where(arc => arc.Side == side).Select(Rise).DefaultIfEmpty(0).Max();

    /// <summary>The point at a distance along the line from the first node, and to one side of it.</summary>
    private ScreenPoint Place(double along, double aside) =>
        _isAcross
            ? new(_width / 2 + along - (_nodes.Count - 1) * Pitch / 2, _top + Room(-1) + aside)
            : new(_width / 2 - aside, _top + Pitch / 2 + along);

    /// <summary>A loop stands on the middle of its node. Other arcs stand nearer its edge the shorter they are.</summary>
    private (double Start, double End) Feet(Arc arc)
    {
        var span = Math.Abs(arc.To - arc.From);
        var inset =
            span == 0 ? -0.3 * HalfAlong : Math.Sign(arc.To - arc.From) * HalfAlong * (0.42 + 0.5 / (span + 0.5 * arc.Repeat));
        return (arc.From * Pitch + inset, arc.To * Pitch - inset);
    }

    private void DrawArc(Arc arc)
    {
        const int pieces = 32;
        var (start, end) = Feet(arc);
        var rise = Rise(arc);
        var points = Enumerable
            .Range(0, pieces + 1)
            .Select(step => Math.PI * step / pieces)
            .Select(angle =>
                Place(start + (end - start) * (1 - Math.Cos(angle)) / 2, arc.Side * (HalfAside + rise * Math.Sin(angle)))
            )
            .ToList();
        var look = _plot.Looks.Of(_layer, arc.Row);
        _canvas.DrawLine(points, look.Color, LineWidth, EdgeRenderingMode.Automatic, look.Dashes, LineJoin.Round);

        var tip = points[^1];
        var back = points.Last(point => (point - tip).Length >= HeadLength || point.Equals(points[0])) - tip;
        back *= HeadLength / back.Length;
        var wing = new ScreenVector(back.Y, -back.X) * 0.42;
        _canvas.DrawPolygon(
            [tip, tip + back + wing, tip + back - wing],
            look.Color,
            look.Color,
            0.5,
            EdgeRenderingMode.Automatic,
            null,
            LineJoin.Round
        );
    }

    private void WriteLabel(Arc arc)
    {
        var column = _layer.Text!;
        if (_layer.Data[column].IsMissing(arc.Row))
        {
            return;
        }

        var text = _layer.HoldsText(column)
            ? _plot.Figure.Names.Of(_layer.Level(column, arc.Row)!)
            : NumberText.Significant(_layer.Number(column, arc.Row), digits: 2);
        var (start, end) = Feet(arc);
        var apex = Place((start + end) / 2, arc.Side * (HalfAside + Rise(arc)));
        var width = Lettering.Width(text, LabelSize) + 4;
        var height = Lettering.LineHeight(LabelSize);
        var box = new OxyRect(apex.X - width / 2, apex.Y - height / 2, width, height);
        _canvas.DrawRectangle(box, OxyColors.White, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
        _canvas.Write(new(apex.X, box.Top), text, LabelSize, HorizontalAlignment.Center);
    }

    /// <summary>The arrow of one row, between the nodes with these places in the line.</summary>
    /// <param name="Repeat">How many arrows between the same nodes come before it.</param>
    private sealed record Arc(int Row, int From, int To, int Repeat)
    {
        /// <summary>−1 for the side of the arrows onward, and 1 for that of the arrows back. A node's loops take turns.</summary>
        public int Side => To > From || (To == From && Repeat % 2 == 0) ? -1 : 1;

        public double Level => To == From ? Repeat / 2 : Math.Abs(To - From) + 0.8 * Repeat;
    }
}
