using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sheets;

/// <summary>What the spreadsheet library does not tell of an .xlsx file, which is a zip archive of XML.</summary>
internal static class WorkbookPackage
{
    public static long UnpackedBytes(InputFile file)
    {
        using var stream = file.OpenRead();
        using var archive = Open(stream);
        return archive?.Entries.Sum(entry => entry.Length) ?? stream.Length;
    }

    /// <summary>
    /// The cells that show an error such as #DIV/0!, which the library reads as empty, by row (from 1) and column.
    /// </summary>
    public static Dictionary<(int Line, int Position), string> ErrorCells(InputFile file, string sheet)
    {
        using var stream = file.OpenRead();
        using var archive = Open(stream);
        var errors = new Dictionary<(int, int), string>();
        if (archive is null || PartOf(archive, sheet) is not { } part)
        {
            return errors;
        }

        using var xml = XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            if (
                xml is { NodeType: XmlNodeType.Element, LocalName: "c" }
                && xml["t"] == "e"
                && xml["r"] is { } reference
                && xml.ReadToDescendant("v", xml.NamespaceURI)
            )
            {
                var letters = reference.TakeWhile(char.IsAsciiLetter).ToList();
                var position = letters.Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1) - 1;
                errors[(int.Parse(reference[letters.Count..]), position)] = xml.ReadElementContentAsString();
            }
        }

        return errors;
    }

    private static ZipArchive? Open(FileStream stream) =>
        stream.ReadByte() == 'P' ? new(stream, ZipArchiveMode.Read, leaveOpen: true) : null;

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
