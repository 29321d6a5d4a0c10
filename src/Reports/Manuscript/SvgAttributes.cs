using System.Text.RegularExpressions;
using System.Xml.Linq;
using PdfSharp.Drawing;

namespace Quadrat.Reports.Manuscript;

/// <summary>Reads back the attributes that a figure's SVG was written with.</summary>
internal static partial class SvgAttributes
{
    /// <summary>The element's own attribute, or that of the nearest group around it.</summary>
    public static string? Inherited(this XElement element, string name) =>
        element.AncestorsAndSelf().Select(holder => holder.Attribute(name)?.Value).FirstOrDefault(value => value is not null);

    public static double Number(this XElement element, string name) => (double?)element.Attribute(name) ?? 0;

    public static double[] NumbersIn(string? text) =>
        [.. Decimal().Matches(text ?? "").Select(number => double.Parse(number.Value))];

    public static XSolidBrush? Brush(this XElement element) =>
        element.Colour("fill") is { } colour ? new XSolidBrush(colour) : null;

    public static XPen? Pen(this XElement element)
    {
        var width = double.Parse(element.Inherited("stroke-width") ?? "1");
        if (element.Colour("stroke") is not { } colour || width <= 0)
        {
            return null;
        }

        var pen = new XPen(colour, width) { LineJoin = XLineJoin.Round };
        var dashes = NumbersIn(element.Inherited("stroke-dasharray"));
        if (dashes.Length > 0)
        {
            // A pen measures its dashes in line widths.
            pen.DashPattern = [.. dashes.Select(dash => Math.Max(dash, 0.01) / width)];
        }

        return pen;
    }

    private static XColor? Colour(this XElement element, string part)
    {
        if (element.Inherited(part) is not ['#', .. var digits])
        {
            return null;
        }

        var channels = Convert.FromHexString(
            digits.Length == 3 ? string.Concat(digits.Select(digit => $"{digit}{digit}")) : digits
        );
        var opacity = double.Parse(element.Inherited($"{part}-opacity") ?? "1");
        return XColor.FromArgb((int)Math.Round(255 * opacity), channels[0], channels[1], channels[2]);
    }

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]+)?")]
    private static partial Regex Decimal();
}
