using System.Text.RegularExpressions;
using System.Xml.Linq;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using Quadrat.Reports.Figures;

namespace Quadrat.Reports.Manuscript;

/// <summary>One line of a figure's text, with its italics, subscripts and superscripts.</summary>
internal sealed partial class PdfLabel
{
    private const string RaisedCharacters = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const string PlainCharacters = "−0123456789";
    private const double RiseInEms = 0.36;

    private readonly XElement _element;
    private readonly List<Stretch> _stretches = [];

    public PdfLabel(XElement element)
    {
        _element = element;
        var drop = 0.0;
        foreach (var text in element.DescendantNodes().OfType<XText>())
        {
            var holder = text.Parent!;
            drop += holder == element ? 0 : holder.Number("dy");
            var size = double.Parse(holder.Inherited("font-size") ?? "12");
            var isBold = holder.Inherited("font-weight") == "bold";
            var isItalic = holder.Inherited("font-style") == "italic";
            foreach (var part in Exponent().Split(text.Value).Where(part => part.Length > 0))
            {
                // The font lacks some raised characters, so an exponent is set in small ordinary ones.
                var stretch = Exponent().IsMatch(part)
                    ? new Stretch(
                        Lowered(part),
                        EmbeddedFonts.Of(size * Lettering.ScriptScale, isBold, isItalic),
                        drop - (RiseInEms * size)
                    )
                    : new Stretch(part, EmbeddedFonts.Of(size, isBold, isItalic), drop);
                _stretches.Add(stretch);
            }
        }
    }

    public IEnumerable<string> MissingLetters =>
        from stretch in _stretches
        from letter in stretch.Text.EnumerateRunes()
        where GlyphHelper.GlyphIndexFromCodePoint(letter.Value, stretch.Font) == 0
        select $"{letter}";

    public void Draw(XGraphics page)
    {
        var state = page.Save();
        if (SvgAttributes.NumbersIn(_element.Attribute("transform")?.Value) is [var angle, var centreX, var centreY])
        {
            page.RotateAtTransform(angle, new XPoint(centreX, centreY));
        }

        var widths = _stretches.ConvertAll(stretch => page.MeasureString(stretch.Text, stretch.Font).Width);
        var shareBeforeAnchor = _element.Inherited("text-anchor") switch
        {
            "middle" => 0.5,
            "end" => 1,
            _ => 0,
        };
        var x = _element.Number("x") - (shareBeforeAnchor * widths.Sum());
        foreach (var (stretch, width) in _stretches.Zip(widths))
        {
            page.DrawString(
                stretch.Text,
                stretch.Font,
                _element.Brush() ?? XBrushes.Black,
                x,
                _element.Number("y") + stretch.Drop
            );
            x += width;
        }

        page.Restore(state);
    }

    private static string Lowered(string raised) =>
        string.Concat(raised.Select(letter => PlainCharacters[RaisedCharacters.IndexOf(letter)]));

    [GeneratedRegex($"([{RaisedCharacters}]+)")]
    private static partial Regex Exponent();

    /// <summary>A part of the line in one font.</summary>
    /// <param name="Drop">How far below the line's baseline it stands.</param>
    private sealed record Stretch(string Text, XFont Font, double Drop);
}
