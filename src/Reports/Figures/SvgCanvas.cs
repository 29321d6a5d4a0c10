using System.Text;
using OxyPlot;
using static Quadrat.Reports.Figures.SvgText;

namespace Quadrat.Reports.Figures;

/// <summary>
/// What OxyPlot draws on. Its own exporter takes one panel, repeats the style on every shape and numbers its clip paths
/// from one; this takes many panels, is compact, and uses no identifiers, so figures can share a page.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    /// <summary>From the top of a line of text to its baseline, in ems.</summary>
    private const double Baseline = 0.94;

    private readonly StringBuilder _svg = new();
    private string? _style;
    private bool _clipped;

    public string Finish(double width, double height, string description)
    {
        UseStyle(null);
        var w = Number(width);
        var h = Number(Math.Ceiling(height));
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{w}" height="{h}" viewBox="0 0 {w} {h}"
             role="img" aria-label="{Escape(description)}" font-family="{Lettering.Fonts}" stroke-linejoin="round">
            <rect width="{w}" height="{h}" fill="#fff"/>{_svg}</svg>

            """;
    }

    /// <summary>Writes a label that hangs from a point.</summary>
    public void Write(
        ScreenPoint top,
        string label,
        double size,
        HorizontalAlignment across,
        bool bold = false,
        double angle = 0,
        OxyColor? color = null
    ) =>
        DrawText(
            top,
            label,
            color ?? Palette.Ink,
            null,
            size,
            bold ? FontWeights.Bold : 0,
            angle,
            across,
            VerticalAlignment.Top,
            null
        );

    public void Rule(ScreenPoint from, ScreenPoint to, Look look, double width) =>
        DrawLine([from, to], look.Color, width, EdgeRenderingMode.Automatic, look.Dashes, LineJoin.Round);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Shape(Style(OxyColors.Undefined, stroke, thickness, dashArray), $"<path d=\"{PathThrough(points)}\"/>");

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Shape(Style(fill, stroke, thickness, dashArray), $"<path d=\"{PathThrough(points)}z\"/>");

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) =>
        Shape(
            Style(fill, stroke, thickness, null),
            $"<circle cx=\"{Number(rect.Center.X)}\" cy=\"{Number(rect.Center.Y)}\" r=\"{Number(rect.Width / 2)}\"/>"
        );

    // Crisp edges keep hairlines from showing between the cells of a heat map.
    public override void DrawRectangle(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) =>
        Shape(
            $"{Style(fill, stroke, thickness, null)} shape-rendering=\"crispEdges\"",
            $"<path d=\"M{Point(rect.TopLeft)}H{Number(rect.Right)}V{Number(rect.Bottom)}H{Number(rect.Left)}z\"/>"
        );

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        var anchor = halign switch
        {
            HorizontalAlignment.Left => "start",
            HorizontalAlignment.Center => "middle",
            _ => "end",
        };
        var above = valign switch
        {
            VerticalAlignment.Top => 0,
            VerticalAlignment.Middle => 0.5,
            _ => 1,
        };
        var weight = fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "";
        var style = $"{Paint("fill", fill)} font-size=\"{Number(fontSize)}\" text-anchor=\"{anchor}\"{weight}";
        var turn = rotate == 0 ? "" : $" transform=\"rotate({Number(rotate)} {Point(p)})\"";
        var y = p.Y - (above * Lettering.Height(text, fontSize)) + (Baseline * fontSize);
        foreach (var line in text.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            Shape(style, $"<text x=\"{Number(p.X)}\" y=\"{Number(y)}\"{turn}>{Spans(line, fontSize)}</text>");
            y += Lettering.LineHeight(fontSize);
        }
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Lettering.Width(text ?? "", fontSize), Lettering.Height(text ?? "", fontSize));

    // A nested viewport clips without needing an identifier.
    protected override void SetClip(OxyRect clippingRectangle)
    {
        UseStyle(null);
        var x = Number(clippingRectangle.Left);
        var y = Number(clippingRectangle.Top);
        var w = Number(clippingRectangle.Width);
        var h = Number(clippingRectangle.Height);
        _svg.Append($"<svg x=\"{x}\" y=\"{y}\" width=\"{w}\" height=\"{h}\" viewBox=\"{x} {y} {w} {h}\">");
        _clipped = true;
    }

    protected override void ResetClip()
    {
        UseStyle(null);
        _svg.Append(_clipped ? "</svg>" : "");
        _clipped = false;
    }

    private void Shape(string style, string element)
    {
        UseStyle(style);
        _svg.Append(element);
    }

    /// <summary>Consecutive shapes of one style share a group.</summary>
    private void UseStyle(string? style)
    {
        if (style != _style)
        {
            _svg.Append(_style is null ? "" : "</g>").Append(style is null ? "" : $"\n<g {style}>");
            _style = style;
        }
    }
}
