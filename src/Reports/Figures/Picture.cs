using System.Buffers.Binary;
using System.Net;
using Quadrat.Core.Problems;

namespace Quadrat.Reports.Figures;

/// <summary>A PNG image that was drawn elsewhere, framed as an SVG so that it is placed and saved like any figure.</summary>
internal static class Picture
{
    private const int WidthOffset = 16;
    private const int HeightOffset = 20;

    private static ReadOnlySpan<byte> PngSignature => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>The bytes are decoded and encoded afresh, so none of the given text reaches the page.</summary>
    public static string Frame(string base64, string description)
    {
        var bytes = new byte[base64.Length];
        var isDecoded = Convert.TryFromBase64String(base64, bytes, out var length);
        var png = bytes.AsSpan(0, length);
        if (!isDecoded || length < HeightOffset + sizeof(uint) || !png.StartsWith(PngSignature))
        {
            throw new PipelineException("\"picture\" needs PNG images, as in a script's table of figures.");
        }

        var width = BinaryPrimitives.ReadUInt32BigEndian(png[WidthOffset..]);
        var height = BinaryPrimitives.ReadUInt32BigEndian(png[HeightOffset..]);
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img"
             aria-label="{WebUtility.HtmlEncode(description)}">
            <image width="{width}" height="{height}" href="data:image/png;base64,{Convert.ToBase64String(png)}"/></svg>

            """;
    }
}
