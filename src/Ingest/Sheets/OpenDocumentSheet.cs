using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Quadrat.Ingest.Sheets;

/// <summary>Equal rows of an OpenDocument sheet, which the file stores once.</summary>
internal sealed record OpenDocumentRows(int FirstLine, int Count, OpenDocumentCell[] Cells);

/// <summary>The rows of an OpenDocument sheet that have anything in them.</summary>
internal sealed record OpenDocumentTable(string Name, List<OpenDocumentRows> Rows);

/// <summary>One sheet of an .ods workbook, as LibreOffice saves it.</summary>
internal sealed class OpenDocumentSheet(StoredFile stored, OpenDocumentTable table) : Sheet(stored.File)
{
    private readonly Dictionary<int, (OpenDocumentCell Cell, int LastLine)> _merged = [];
    private OpenDocumentCell[] _cells = [];
    private int _rowsIndex;

    public override int MostRows => table.Rows.Sum(rows => rows.Count);

    public override string Name => table.Name;

    public static List<OpenDocumentTable> AllIn(StoredFile stored) => WorkbookPackage.Guarded(stored, () =>
        {
            using var archive = new ZipArchive(stored.OpenSeekable());
            using var xml = XmlReader.Create(archive.GetEntry("content.xml")!.Open(), new() { CloseInput = true });
            return ReadTables(xml, stored);
        });

    public override bool Read()
    {
        Line++;
        if (_rowsIndex < table.Rows.Count && Line >= table.Rows[_rowsIndex].FirstLine + table.Rows[_rowsIndex].Count)
        {
            _rowsIndex++;
        }

        if (_rowsIndex == table.Rows.Count)
        {
            return false;
        }

        _cells = Line < table.Rows[_rowsIndex].FirstLine ? [] : table.Rows[_rowsIndex].Cells;
        foreach (var (position, cell) in _cells.Index().Where(cell => cell.Item.RowsSpanned > 1))
        {
            _merged[position] = (cell, Line + cell.RowsSpanned - 1);
        }

        Width = _cells.Length == 0 ? 0 : Math.Max(_cells.Length, _merged.Keys.DefaultIfEmpty(-1).Max() + 1);
        return true;
    }

    public override bool IsTyped(int position) => At(position).IsTyped;

    public override bool IsPercentage(int position) => At(position).IsPercentage;

    public override ReadOnlySpan<char> Shown(int position) => CellText.Trim(At(position).Shown);

    public override void Dispose() { }

    protected override ReadOnlySpan<char> Cell(int position) => At(position).Text;

    private static List<OpenDocumentTable> ReadTables(XmlReader xml, StoredFile stored)
    {
        var tables = new List<OpenDocumentTable>();
        var line = 1L;
        var cellCount = 0L;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "table" })
            {
                tables.Add(new OpenDocumentTable(xml["name", xml.NamespaceURI] ?? "", []));
                line = 1;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "table-row" })
            {
                using var subtree = xml.ReadSubtree();
                var row = XElement.Load(subtree, LoadOptions.PreserveWhitespace);
                var count = OpenDocumentCell.Count(row, "number-rows-repeated");
                var cells = OpenDocumentCell.AllIn(row);
                if (cells.Length > 0)
                {
                    // A few bytes can ask for any number of repeats, so the limit on bytes does not bound these.
                    cellCount += (long)count * cells.Length;
                    if (line + count > Limits.WorkbookCells || cellCount > Limits.WorkbookCells)
                    {
                        throw Limits.WorkbookTooLarge(stored.File);
                    }

                    tables[^1].Rows.Add(new OpenDocumentRows((int)line, count, cells));
                }

                line += count;
            }
        }

        return tables;
    }

    /// <summary>Cells merged down a column show one value for all their rows, but store it in the first.</summary>
    private OpenDocumentCell At(int position)
    {
        if (_merged.TryGetValue(position, out var merged) && Line <= merged.LastLine)
        {
            return merged.Cell;
        }

        return position < _cells.Length ? _cells[position] : OpenDocumentCell.Empty;
    }
}
