using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Quadrat.Core.Problems;

namespace Quadrat.Ingest.Sheets;

/// <summary>What the spreadsheet library does not tell of an .xlsx or .ods file, which is a zip archive of XML.</summary>
internal static class WorkbookPackage
{
    public static bool IsWorkbook(ZipArchive archive) =>
        archive.GetEntry("[Content_Types].xml") is not null
        || archive.GetEntry("xl/workbook.xml") is not null
        || archive.GetEntry("content.xml") is not null;

    public static bool IsOpenDocument(StoredFile stored) =>
        Inspect(stored, archive => archive?.GetEntry("content.xml") is not null);

    public static void RequireWithinLimit(StoredFile stored)
    {
        if (Inspect(stored, archive => archive?.Entries.Sum(entry => entry.Length) ?? 0) > Limits.UnpackedWorkbookBytes)
        {
            throw Limits.WorkbookTooLarge(stored.File);
        }
    }

    /// <summary>
    /// The cells that the library reads as empty although they are not, by row (from 1) and column: errors such as #DIV/0!,
    /// and formulas whose result was never saved.
    /// </summary>
    public static Dictionary<(int Line, int Position), string> ErrorCells(StoredFile stored, string sheet, int index) =>
        Inspect(stored, archive => archive is null ? BinaryErrorCells(stored, index) : ErrorCells(PartOf(archive, sheet)));

    // The libraries let a damaged workbook fail in many ways, from XML errors to indexes out of range.
    public static T Guarded<T>(StoredFile stored, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not QuadratException)
        {
            throw new BadDataException(
                "unreadable file",
                "The workbook is damaged, locked by a password, or not a spreadsheet. Open it and save it as .xlsx or .csv.",
                stored.File.Path
            );
        }
    }

    /// <param name="read">Is given null for the old .xls format, which is no archive.</param>
    private static T Inspect<T>(StoredFile stored, Func<ZipArchive?, T> read) => Guarded(stored, () =>
        {
            using var stream = stored.OpenSeekable();
            using var archive = stream.ReadByte() == 'P' ? new ZipArchive(stream) : null;
            return read(archive);
        });

    private static Dictionary<(int Line, int Position), string> BinaryErrorCells(StoredFile stored, int index)
    {
        using var stream = stored.OpenSeekable();
        var file = new byte[stream.Length];
        stream.ReadExactly(file);
        return BinaryWorkbook.ErrorCells(file, index);
    }

    private static Dictionary<(int Line, int Position), string> ErrorCells(ZipArchiveEntry? part)
    {
        var errors = new Dictionary<(int, int), string>();
        if (part is null)
        {
            return errors;
        }

        using var xml = XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            if (
                xml is { NodeType: XmlNodeType.Element, LocalName: "c", IsEmptyElement: false }
                && xml["r"] is { } reference
                && ErrorIn(xml) is { } error
            )
            {
                errors[PlaceOf(reference)] = error;
            }
        }

        return errors;
    }

    /// <summary>The letters of a reference such as AB12 count the columns in base 26, with A as 1.</summary>
    private static (int Line, int Position) PlaceOf(string reference)
    {
        var letters = reference.TakeWhile(char.IsAsciiLetter).ToList();
        var column = 0;
        foreach (var letter in letters)
        {
            column = 26 * column + letter - 'A' + 1;
        }

        return (int.Parse(reference[letters.Count..]), column - 1);
    }

    /// <summary>Reads to the end of a cell, which may hold a formula (f) and a value (v).</summary>
    private static string? ErrorIn(XmlReader cell)
    {
        var type = cell["t"];
        var depth = cell.Depth;
        var hasFormula = false;
        var element = "";
        string? value = null;
        while (cell.Read() && cell.Depth > depth)
        {
            element = cell.NodeType == XmlNodeType.Element ? cell.LocalName : element;
            hasFormula |= element == "f";
            value = element == "v" && cell.NodeType == XmlNodeType.Text ? cell.Value : value;
        }

        // A formula may rightly give the empty text.
        var isUnsaved = hasFormula && value is null && type is not ("str" or "inlineStr");
        if (isUnsaved)
        {
            return StoredValues.UnsavedFormula;
        }

        return type == "e" ? value : null;
    }

    private static ZipArchiveEntry? PartOf(ZipArchive archive, string sheet)
    {
        var id = Attribute(archive, "xl/workbook.xml", ("name", sheet), "id");
        var target = Attribute(archive, "xl/_rels/workbook.xml.rels", ("Id", id), "Target");
        return target is null ? null : archive.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}");
    }

    private static string? Attribute(ZipArchive archive, string part, (string Name, string? Value) known, string wanted)
    {
        using var stream = archive.GetEntry(part)?.Open();
        return stream is null
            ? null
            : XDocument
                .Load(stream)
                .Descendants()
                .Where(element => element.Attribute(known.Name)?.Value == known.Value)
                .Attributes()
                .FirstOrDefault(attribute => attribute.Name.LocalName == wanted)
                ?.Value;
    }
}
