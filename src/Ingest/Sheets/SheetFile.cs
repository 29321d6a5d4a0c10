using System.Text;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sheets;

/// <summary>
/// A part of a raw file that may hold a table: a text file, a workbook's sheet, or either of them in an archive.
/// </summary>
/// <param name="Name">The sheet's name, or the text file's in an archive of several; otherwise null.</param>
/// <param name="Readings">Opens the page in each way that it might be read. The caller disposes each sheet.</param>
internal sealed record Page(StoredFile Stored, string? Name, Func<IEnumerable<Sheet>> Readings)
{
    /// <summary>What tells the page from the file's others. Two workbooks in one archive may have sheets of one name.</summary>
    public string? FullName => Stored.Member is null || Stored.Member == Name ? Name : $"{Stored.Member}/{Name}";
}

/// <summary>Opens a raw file of any form. The content decides which form it is, since people rename files.</summary>
internal static class SheetFile
{
    private const string Separators = ",;\t|";

    /// <summary>
    /// Each way in which the file might hold a table: every sheet of a workbook, or text with every usual separator and
    /// then with spaces. The caller disposes each sheet.
    /// </summary>
    public static IEnumerable<Sheet> Readings(InputFile file, Encoding? codePage) =>
        Pages(file, codePage).SelectMany(page => page.Readings());

    public static List<Page> Pages(InputFile file, Encoding? codePage) =>
        [.. StoredFile.In(file).SelectMany(stored => IsWorkbook(stored) ? Worksheets(stored) : [TextPage(stored, codePage)])];

    private static bool IsWorkbook(StoredFile stored) => stored.Start(4) is [0x50, 0x4B, 0x03, 0x04] or [0xD0, 0xCF, 0x11, 0xE0];

    private static IEnumerable<Page> Worksheets(StoredFile stored)
    {
        WorkbookPackage.RequireWithinLimit(stored);
        return WorkbookPackage.IsOpenDocument(stored)
            ? OpenDocumentSheet
                .AllIn(stored)
                .Select(table => new Page(stored, table.Name, () => [new OpenDocumentSheet(stored, table)]))
            : Worksheet.NamesIn(stored).Select((name, index) => new Page(stored, name, () => [new Worksheet(stored, index)]));
    }

    private static Page TextPage(StoredFile stored, Encoding? codePage)
    {
        var text = new Lazy<TextFile>(() => new TextFile(stored, codePage));
        return new Page(stored, stored.Member, () => TextReadings(text.Value));
    }

    private static IEnumerable<Sheet> TextReadings(TextFile text)
    {
        foreach (var separator in Separators)
        {
            yield return new DelimitedSheet(text, separator);
        }

        yield return new SpacedSheet(text);
    }
}
