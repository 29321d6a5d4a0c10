using System.IO.Compression;
using System.Security;
using System.Text;

namespace Quadrat.Ingest.Tests.Sheets;

/// <summary>A number with its format, and what a spreadsheet shows for the two.</summary>
internal sealed record Formatted(double Value, string Format, string Shown = "");

/// <summary>A formula whose value was never saved.</summary>
internal sealed record Formula(string Text);

/// <summary>A sheet whose cells are text, numbers, dates, times, truth values, one of the records above, or null.</summary>
internal sealed record Grid(string Name, params IReadOnlyList<object?[]> Rows);

/// <summary>Writes small workbooks and archives as the formats' specifications lay them out.</summary>
internal static class SavedFiles
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string OpenDocument = "urn:oasis:names:tc:opendocument:xmlns";

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Content)> members)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in members)
            {
                using var member = archive.CreateEntry(name).Open();
                member.Write(content);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Xlsx(params Grid[] sheets)
    {
        var formats = new List<string> { "General" };
        var parts = sheets.Select((sheet, index) => ($"xl/worksheets/s{index}.xml", XlsxSheet(sheet, formats))).ToList();
        var names = Join(sheets, (sheet, index) => $"<sheet name='{sheet.Name}' sheetId='{index + 1}' r:id='r{index}'/>");
        var links = Join(sheets, (_, index) =>
            $"<Relationship Id='r{index}' Type='{Relations}/worksheet' Target='worksheets/s{index}.xml'/>"
        );
        var codes = Join(formats, (code, index) =>
            $"<numFmt numFmtId='{164 + index}' formatCode='{SecurityElement.Escape(code)}'/>"
        );
        var styles = Join(formats, (_, index) => $"<xf numFmtId='{164 + index}' applyNumberFormat='1'/>");
        links += $"<Relationship Id='styles' Type='{Relations}/styles' Target='styles.xml'/>";
        parts.Add(("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{names}</sheets></workbook>"));
        parts.Add(
            ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>")
        );
        parts.Add(
            (
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>"
            )
        );
        return Zip(parts.Select(part => (part.Item1, Bytes(part.Item2))));
    }

    public static byte[] Ods(params Grid[] sheets) => OdsOf(Join(sheets, (sheet, _) =>
            {
                var rows = Join(sheet.Rows, (row, _) => $"<t:table-row>{Join(row, (cell, _) => OdsCell(cell))}</t:table-row>");
                return $"<t:table t:name='{sheet.Name}'>{rows}</t:table>";
            }));

    /// <param name="tables">XML with the prefixes o, t and x for the office, table and text namespaces.</param>
    public static byte[] OdsOf(string tables)
    {
        const string Prefixes =
            $"xmlns:o='{OpenDocument}:office:1.0' xmlns:t='{OpenDocument}:table:1.0' xmlns:x='{OpenDocument}:text:1.0'";
        var content =
            $"<o:document-content {Prefixes}><o:body><o:spreadsheet>{tables}</o:spreadsheet></o:body></o:document-content>";
        return Zip(("mimetype", Bytes("application/vnd.oasis.opendocument.spreadsheet")), ("content.xml", Bytes(content)));
    }

    private static string Join<T>(IEnumerable<T> items, Func<T, int, string> write) => string.Concat(items.Select(write));

    private static string XlsxSheet(Grid sheet, List<string> formats)
    {
        string Row(object?[] cells, int line) =>
            Join(cells, (cell, column) => XlsxCell(cell, $"{(char)('A' + column)}{line}", formats));
        var rows = Join(sheet.Rows, (row, index) => $"<row r='{index + 1}'>{Row(row, index + 1)}</row>");
        return $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>";
    }

    private static string XlsxCell(object? cell, string place, List<string> formats)
    {
        if (cell is Formatted formatted && !formats.Contains(formatted.Format))
        {
            formats.Add(formatted.Format);
        }

        return cell switch
        {
            null => "",
            string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            bool truth => $"<c r='{place}' t='b'><v>{(truth ? 1 : 0)}</v></c>",
            DateTime date => XlsxCell(new Formatted(date.ToOADate(), "yyyy-mm-dd"), place, formats),
            TimeSpan time => XlsxCell(new Formatted(time.TotalDays, "h:mm:ss"), place, formats),
            Formatted number => $"<c r='{place}' s='{formats.IndexOf(number.Format)}'><v>{number.Value}</v></c>",
            Formula formula => $"<c r='{place}'><f>{formula.Text}</f></c>",
            _ => $"<c r='{place}'><v>{cell}</v></c>",
        };
    }

    private static string OdsCell(object? cell)
    {
        static string Cell(string type, string attribute, object value, string shown) =>
            $"<t:table-cell o:value-type='{type}' o:{attribute}='{value}'><x:p>{shown}</x:p></t:table-cell>";

        return cell switch
        {
            null => "<t:table-cell/>",
            string text => $"<t:table-cell o:value-type='string'><x:p>{SecurityElement.Escape(text)}</x:p></t:table-cell>",
            bool truth => Cell("boolean", "boolean-value", truth ? "true" : "false", truth ? "WAHR" : "FALSCH"),
            DateTime date => Cell("date", "date-value", $"{date:s}", $"{date:dd.MM.yy}"),
            TimeSpan time => Cell("time", "time-value", $"PT{time.Hours}H{time.Minutes}M{time.Seconds}S", $"{time}"),
            Formatted number => Cell(number.Format.EndsWith('%') ? "percentage" : "float", "value", number.Value, number.Shown),
            Formula formula => $"<t:table-cell t:formula='of:={formula.Text}'/>",
            _ => Cell("float", "value", cell, $"{cell}"),
        };
    }
}
