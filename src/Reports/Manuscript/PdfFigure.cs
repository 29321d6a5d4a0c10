using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Quadrat.Reports.Manuscript;

/// <summary>Redraws one of a report's own SVG figures as a vector PDF. It knows only the shapes that those figures use.</summary>
internal sealed partial class PdfFigure
{
    /// <summary>A figure of 720 pixels then fills the 16 cm of an ordinary page's text.</summary>
    private const double PointsPerPixel = 0.63;

    // The library keeps its fonts in shared caches.
    private static readonly Lock Drawing = new();

    private readonly SortedSet<string> _missingLetters = new(StringComparer.Ordinal);

    public PdfFigure(string svg)
    {
        var root = XElement.Parse(svg, LoadOptions.PreserveWhitespace);
        var box = SvgAttributes.NumbersIn(root.Attribute("viewBox")!.Value);
        using var file = new MemoryStream();
        lock (Drawing)
        {
            using var document = new PdfDocument();
            document.Version = 15;
            document.Info.CreationDate = DateTime.UnixEpoch;
            document.Info.Creator = "Quadrat";
            var sheet = document.AddPage();
            sheet.Width = XUnit.FromPoint(box[2] * PointsPerPixel);
            sheet.Height = XUnit.FromPoint(box[3] * PointsPerPixel);
            using (var page = XGraphics.FromPdfPage(sheet))
            {
                page.ScaleTransform(PointsPerPixel);
                DrawChildren(root, page);
            }

            document.Save(file, closeStream: false);
        }

        Bytes = WithoutRandomIdentifiers(file.ToArray());
    }

    public byte[] Bytes { get; }

    /// <summary>The letters of its labels that the font cannot show.</summary>
    public IReadOnlyCollection<string> MissingLetters => _missingLetters;

    private void DrawChildren(XElement parent, XGraphics page)
    {
        foreach (var element in parent.Elements())
        {
            Draw(element, page);
        }
    }

    private void Draw(XElement element, XGraphics page)
    {
        switch (element.Name.LocalName)
        {
            case "g":
                DrawChildren(element, page);
                break;
            case "svg":
                var unclipped = page.Save();
                page.IntersectClip(BoxOf(element));
                DrawChildren(element, page);
                page.Restore(unclipped);
                break;
            case "text":
                var label = new PdfLabel(element);
                label.Draw(page);
                _missingLetters.UnionWith(label.MissingLetters);
                break;
            case "image":
                DrawPicture(element, page);
                break;
            default:
                DrawShape(element, page);
                break;
        }
    }

    private static void DrawPicture(XElement element, XGraphics page)
    {
        var png = Convert.FromBase64String(element.Attribute("href")!.Value.Split(',')[1]);
        using var stream = new MemoryStream(png, 0, png.Length, writable: false, publiclyVisible: true);
        using var picture = XImage.FromStream(stream);
        page.DrawImage(picture, BoxOf(element));
    }

    private static void DrawShape(XElement element, XGraphics page)
    {
        var shape = new XGraphicsPath { FillMode = XFillMode.Winding };
        switch (element.Name.LocalName)
        {
            case "rect":
                shape.AddRectangle(BoxOf(element));
                break;
            case "circle":
                var radius = element.Number("r");
                shape.AddEllipse(element.Number("cx") - radius, element.Number("cy") - radius, 2 * radius, 2 * radius);
                break;
            case "path":
                var outline = element.Attribute("d")!.Value;
                var corners = Corners(outline);
                if (corners.Count < 2)
                {
                    return;
                }

                shape.AddLines([.. corners]);
                if (outline.EndsWith('z'))
                {
                    shape.CloseFigure();
                }

                break;
            case var other:
                throw new InvalidOperationException($"A figure holds a <{other}>, which cannot be drawn in a PDF.");
        }

        var pen = element.Pen();
        var brush = element.Brush();
        if (pen is not null || brush is not null)
        {
            page.DrawPath(pen, brush, shape);
        }
    }

    private static List<XPoint> Corners(string outline)
    {
        var corners = new List<XPoint>();
        foreach (Match command in PathCommand().Matches(outline))
        {
            var numbers = SvgAttributes.NumbersIn(command.Value);
            IEnumerable<XPoint> reached = command.Value[0] switch
            {
                'H' => [new XPoint(numbers[0], corners[^1].Y)],
                'V' => [new XPoint(corners[^1].X, numbers[0])],
                _ => numbers.Chunk(2).Select(pair => new XPoint(pair[0], pair[1])),
            };
            corners.AddRange(reached);
        }

        return corners;
    }

    private static XRect BoxOf(XElement element) =>
        new(element.Number("x"), element.Number("y"), element.Number("width"), element.Number("height"));

    /// <summary>So that an unchanged figure is an unchanged file. Lengths are kept, since a PDF indexes itself by offset.</summary>
    private static byte[] WithoutRandomIdentifiers(byte[] pdf)
    {
        var text = Encoding.Latin1.GetString(pdf);
        text = DocumentIdentifier().Replace(text, found => HexadecimalDigit().Replace(found.Value, "0"));
        text = FontSubsetTag().Replace(text, "QUADRA");
        return Encoding.Latin1.GetBytes(text);
    }

    [GeneratedRegex("[MHV][^MHVz]*")]
    private static partial Regex PathCommand();

    [GeneratedRegex(@"(?<=uuid:)[0-9a-fA-F-]{36}|(?<=/ID ?\[ ?)<[0-9A-F]{32}> ?<[0-9A-F]{32}>")]
    private static partial Regex DocumentIdentifier();

    [GeneratedRegex("[0-9a-fA-F]")]
    private static partial Regex HexadecimalDigit();

    [GeneratedRegex(@"(?<=/)[A-Z]{6}(?=\+Liberation)")]
    private static partial Regex FontSubsetTag();
}
