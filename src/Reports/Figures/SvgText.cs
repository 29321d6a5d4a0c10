using System.Security;
using System.Text;
using OxyPlot;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Writes SVG's values and attributes.</summary>
internal static class SvgText
{
    // Adding zero turns −0 into 0.
    public static string Number(double number) => $"{Math.Round(number, 1) + 0:0.#}";

    public static string Point(ScreenPoint point) => $"{Number(point.X)} {Number(point.Y)}";

    public static string Escape(string text) => SecurityElement.Escape(MarkdownText.OneLine(text));

    public static string PathThrough(IList<ScreenPoint> points)
    {
        var corners = points.DefaultIfEmpty().Select(Point).ToList();
        return $"M{string.Join(' ', corners.Where((corner, i) => i == 0 || corner != corners[i - 1]))}";
    }

    public static string Style(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        var edge =
            stroke.IsInvisible() || thickness <= 0 ? "" : $" {Paint("stroke", stroke)} stroke-width=\"{Number(thickness)}\"";
        var pattern = string.Join(' ', (dashes ?? []).Select(dash => Number(dash * thickness)));
        return Paint("fill", fill) + edge + (pattern.Length == 0 ? "" : $" stroke-dasharray=\"{pattern}\"");
    }

    public static string Paint(string part, OxyColor color)
    {
        var opacity = color.A == byte.MaxValue ? "" : $" {part}-opacity=\"{color.A / 255.0:0.##}\"";
        return color.IsInvisible() ? $"{part}=\"none\"" : $"{part}=\"#{color.R:x2}{color.G:x2}{color.B:x2}\"{opacity}";
    }

    /// <summary>A line of Markdown as text with spans for its italics, subscripts and superscripts.</summary>
    public static string Spans(string line, double size)
    {
        var spans = new StringBuilder();
        var shift = 0.0;
        foreach (var (text, style) in Markup.Runs(line).Where(run => run.Text.Length > 0))
        {
            var next = size * DropInEms(style);
            var attributes =
                (next == shift ? "" : $" dy=\"{Number(next - shift)}\"")
                + (next == 0 ? "" : $" font-size=\"{Number(size * Lettering.ScriptScale)}\"")
                + (style.HasFlag(TextStyle.Italic) ? " font-style=\"italic\"" : "");
            spans.Append(attributes.Length == 0 ? Escape(text) : $"<tspan{attributes}>{Escape(text)}</tspan>");
            shift = next;
        }

        return spans.ToString();
    }

    private static double DropInEms(TextStyle style)
    {
        if (style.HasFlag(TextStyle.Subscript))
        {
            return 0.22;
        }

        return style.HasFlag(TextStyle.Superscript) ? -0.36 : 0;
    }
}
