using System.Text;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sheets;

internal static class SheetFile
{
    private const string Separators = ",;\t|";

    /// <summary>
    /// Each way in which the file might hold a table: every sheet of a workbook, or text with every usual separator.
    /// The content decides which, since people rename files. The caller disposes each sheet.
    /// </summary>
    public static IEnumerable<Sheet> Readings(InputFile file, Encoding? codePage)
    {
        if (IsWorkbook(file))
        {
            return Enumerable.Range(0, Worksheet.CountIn(file)).Select(index => new Worksheet(file, index));
        }

        var text = new TextFile(file, codePage);
        return Separators.Select(separator => new DelimitedSheet(text, separator));
    }

    private static bool IsWorkbook(InputFile file)
    {
        using var stream = file.OpenRead();
        if (stream.Length > Limits.FileBytes)
        {
            throw Limits.Exceeded(
                file,
                null,
                $"The file is larger than {Limits.FileBytes >> 30} GB, the limit. Split it, and set take = \"all\"."
            );
        }

        var signature = new byte[4];
        stream.ReadAtLeast(signature, signature.Length, throwOnEndOfStream: false);
        return signature is [0x50, 0x4B, 0x03, 0x04] or [0xD0, 0xCF, 0x11, 0xE0];
    }
}
