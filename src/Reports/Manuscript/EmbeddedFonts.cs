using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Quadrat.Reports.Manuscript;

/// <summary>Liberation Sans, which has the widths that figures are laid out for. Journals want fonts embedded in a PDF.</summary>
internal sealed class EmbeddedFonts : IFontResolver
{
    private const string Family = "LiberationSans";

    static EmbeddedFonts() => GlobalFontSettings.FontResolver = new EmbeddedFonts();

    public static XFont Of(double size, bool bold, bool italic)
    {
        var upright = bold ? XFontStyleEx.Bold : XFontStyleEx.Regular;
        return new XFont(Family, size, italic ? XFontStyleEx.Italic : upright, XPdfFontOptions.UnicodeDefault);
    }

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic)
    {
        var upright = bold ? "Bold" : "Regular";
        return new FontResolverInfo($"{Family}-{(italic ? "Italic" : upright)}");
    }

    public byte[] GetFont(string faceName)
    {
        using var stream = typeof(EmbeddedFonts).Assembly.GetManifestResourceStream($"{faceName}.ttf")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
