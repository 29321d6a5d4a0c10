using System.Security;
using System.Text;
using OxyPlot;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>
/// What OxyPlot draws on. Its own exporter takes one panel, repeats the style on every shape and numbers its clip paths
/// from one; this takes many panels, is compact, and uses no identifiers, so figures can share a page.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private readonly StringBuilder _svg = new();
    private string? _style;
    private bool _clipped;

    public string Finish(double width, double height, string description)
    {
        UseStyle(null);
        var (w, h) = (N(width), N(Math.Ceiling(height)));
        return $"""<svg xmlns="http://www.w3.org/2000/svg" width="{w}" height="{h}" viewBox="0 0 {w} {h}" role="img" """
            + $"""aria-label="{Xml(description)}" font-family="{Lettering.Fonts}">"""
            + $"""<rect width="{w}" height="{h}" fill="#fff"/>{_svg}</svg>{'\n'}""";
    }

    /// <summary>Writes a label that hangs from a point.</summary>
    public void Write(ScreenPoint top, string label, double size, HorizontalAlignment across, bool bold = false, double angle = 0) =>
        DrawText(top, label, Palette.Ink, null, size, bold ? FontWeights.Bold : 0, angle, across, VerticalAlignment.Top, null);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Shape(Style(OxyColors.Undefined, stroke, thickness, dashArray), $"<path d=\"{PathThrough(points)}\"/>");

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Shape(Style(fill, stroke, thickness, dashArray), $"<path d=\"{PathThrough(points)}z\"/>");

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Shape(Style(fill, stroke, thickness, null), $"<circle cx=\"{N(rect.Center.X)}\" cy=\"{N(rect.Center.Y)}\" r=\"{N(rect.Width / 2)}\"/>");

    // Crisp edges keep hairlines from showing between the cells of a heat map.
    public override void DrawRectangle(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) => Shape(
        Style(fill, stroke, thickness, null) + " shape-rendering=\"crispEdges\"",
        $"<path d=\"M{N(rect.Left)} {N(rect.Top)}H{N(rect.Right)}V{N(rect.Bottom)}H{N(rect.Left)}z\"/>");

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var anchor = halign switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        var weight = fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "";
        var turn = rotate == 0 ? "" : $" transform=\"rotate({N(rotate)} {N(p.X)} {N(p.Y)})\"";
        var top = p.Y - (Lettering.Height(text, fontSize) * ((int)valign + 1) / 2);
        foreach (var (index, line) in text.Split('\n').Index().Where(line => line.Item.Length > 0))
        {
            var baseline = top + (index * Lettering.LineHeight(fontSize)) + (0.94 * fontSize);
            Shape(
                $"{Paint("fill", fill)} font-size=\"{N(fontSize)}\" text-anchor=\"{anchor}\"{weight}",
                $"<text x=\"{N(p.X)}\" y=\"{N(baseline)}\"{turn}>{Spans(line, fontSize)}</text>");
        }
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Lettering.Width(text ?? "", fontSize), Lettering.Height(text ?? "", fontSize));

    protected override void SetClip(OxyRect clippingRectangle)
    {
        UseStyle(null);
        var (x, y, width, height) = (N(clippingRectangle.Left), N(clippingRectangle.Top), N(clippingRectangle.Width), N(clippingRectangle.Height));
        _svg.Append($"<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">");
        _clipped = true;
    }

    protected override void ResetClip()
    {
        UseStyle(null);
        _svg.Append(_clipped ? "</svg>" : "");
        _clipped = false;
    }

    private static string Spans(string line, double size)
    {
        var (spans, shift) = (new StringBuilder(), 0.0);
        foreach (var (text, style) in Markup.Runs(line).Where(run => run.Text.Length > 0))
        {
            var next = size * (style.HasFlag(TextStyle.Subscript) ? 0.22 : style.HasFlag(TextStyle.Superscript) ? -0.36 : 0);
            var attributes = (next == shift ? "" : $" dy=\"{N(next - shift)}\"")
                + (next == 0 ? "" : $" font-size=\"{N(size * Lettering.ScriptScale)}\"")
                + (style.HasFlag(TextStyle.Italic) ? " font-style=\"italic\"" : "");
            spans.Append(attributes.Length == 0 ? Xml(text) : $"<tspan{attributes}>{Xml(text)}</tspan>");
            shift = next;
        }

        return spans.ToString();
    }

    private static string PathThrough(IList<ScreenPoint> points)
    {
        var corners = points.Select(point => $"{N(point.X)} {N(point.Y)}").ToList();
        return corners.Count == 0 ? "M0 0" : $"M{string.Join(' ', corners.Where((corner, i) => i == 0 || corner != corners[i - 1]))}";
    }

    private static string Style(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes) =>
        Paint("fill", fill) + (stroke.IsInvisible() || thickness <= 0 ? "" : $" {Paint("stroke", stroke)} stroke-width=\"{N(thickness)}\" stroke-linejoin=\"round\"")
        + (dashes is null or [] ? "" : $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => N(dash * thickness)))}\"");

    private static string Paint(string part, OxyColor color) => color.IsInvisible() ? $"{part}=\"none\""
        : $"{part}=\"#{color.R:x2}{color.G:x2}{color.B:x2}\"" + (color.A == 255 ? "" : $" {part}-opacity=\"{color.A / 255.0:0.##}\"");

    private static string N(double number) => $"{Math.Round(number, 1) + 0:0.#}";

    private static string Xml(string text) => SecurityElement.Escape(MarkdownText.OneLine(text));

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
