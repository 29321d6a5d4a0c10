using System.Text;
using static Quadrat.Ingest.Tests.IngestBench;

namespace Quadrat.Ingest.Tests.Sheets;

/// <summary>Errors in .xls files, which are put together here byte by byte as [MS-XLS] and [MS-CFB] describe them.</summary>
public class BinaryWorkbookTests
{
    private const int SectorBytes = 512;
    private const int EndOfChain = -2;

    [Theory]
    [InlineData(1024)] // A stream under 4,096 bytes lies in small sectors.
    [InlineData(8192)]
    public void Errors_are_named_whether_typed_or_from_a_formula(int streamBytes)
    {
        byte[] typedError = Cell(0x0205, 1, 1, [0x17, 1]);
        byte[] failedFormula = Cell(0x0006, 2, 1, [2, 0, 0x07, 0, 0, 0, 0xFF, 0xFF, .. new byte[8]]);
        byte[] number = Cell(0x0203, 3, 1, BitConverter.GetBytes(2.5));
        byte[] tags = [.. Text(1, 0, "a"), .. Text(2, 0, "b"), .. Text(3, 0, "c")];
        var notes = Part(0x10, Cell(0x0205, 3, 1, [0x24, 1]));
        var census = Part(0x10, [.. Text(0, 0, "tag"), .. Text(0, 1, "h"), .. tags, .. typedError, .. failedFormula, .. number]);
        var start = General(0, 0).Length;
        byte[] book = [.. General(start, start + notes.Length), .. notes, .. census];

        var read = Read(Container(Padded(book, streamBytes)), """columns = { tag = "text", h = "real" }""", "census.xls");

        Assert.Equal("tag,h\na,\nb,\nc,2.5\n", read.Csv);
        Assert.Collection(
            read.Errors,
            error => Assert.Contains("line 2, h: \"#REF!\"", $"{error}"),
            error => Assert.Contains("line 3, h: \"#DIV/0!\"", $"{error}")
        );
    }

    private static byte[] Record(int type, byte[] content) => [.. Short(type), .. Short(content.Length), .. content];

    private static byte[] Cell(int type, int row, int column, byte[] value) =>
        Record(type, [.. Short(row), .. Short(column), 0, 0, .. value]);

    private static byte[] Text(int row, int column, string text) =>
        Cell(0x0204, row, column, [.. Short(text.Length), 0, .. Encoding.ASCII.GetBytes(text)]);

    private static byte[] Part(byte kind, byte[] records) =>
        [.. Record(0x0809, Padded([0, 6, kind], 16)), .. records, .. Record(0x000A, [])];

    /// <summary>The records of the whole workbook: one format, and where its two sheets start.</summary>
    private static byte[] General(int first, int second) =>
        Part(5, [.. Record(0x00E0, new byte[20]), .. SheetPlace(first, 'A'), .. SheetPlace(second, 'B')]);

    private static byte[] SheetPlace(int start, char name) => Record(0x0085, [.. Numbers(start), 0, 0, 1, 0, (byte)name]);

    /// <summary>The sectors hold the table, the directory, the table of small sectors, and then the stream.</summary>
    private static byte[] Container(byte[] stream)
    {
        var isShort = stream.Length < 4096;
        byte[] signature = [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];
        byte[] versionAndSizes = [0x3E, 0, 3, 0, 0xFE, 0xFF, 9, 0, 6, 0, 0, 0, 0, 0, 0, 0];
        var places = Table(0, 1, 1, 0, 4096, 2, 1, EndOfChain, 0, 0);
        byte[] header = [.. Padded(signature, 24), .. versionAndSizes, .. places];
        var table = Table([-3, EndOfChain, EndOfChain, .. Chain(3, stream.Length / SectorBytes)]);
        var root = Entry("Root Entry", kind: 5, child: 1, isShort ? 3 : EndOfChain, isShort ? stream.Length : 0);
        var workbook = Entry("Workbook", kind: 2, child: -1, isShort ? 0 : 3, stream.Length);
        var smallTable = Table(isShort ? Chain(0, stream.Length / 64) : []);
        return [.. header[..SectorBytes], .. table, .. Padded([.. root, .. workbook], SectorBytes), .. smallTable, .. stream];
    }

    private static byte[] Entry(string name, byte kind, int child, int firstSector, int length)
    {
        byte[] naming = [.. Padded(Encoding.Unicode.GetBytes(name), 64), .. Short(2 * name.Length + 2), kind, 1];
        return [.. Padded([.. naming, .. Numbers(-1, -1, child)], 116), .. Numbers(firstSector, length, 0)];
    }

    private static int[] Chain(int first, int count) => [.. Enumerable.Range(first + 1, count - 1), EndOfChain];

    private static byte[] Table(params int[] numbers) =>
        Numbers([.. numbers, .. Enumerable.Repeat(-1, SectorBytes / 4 - numbers.Length)]);

    private static byte[] Numbers(params int[] numbers) => [.. numbers.SelectMany(BitConverter.GetBytes)];

    private static byte[] Short(int number) => BitConverter.GetBytes((ushort)number);

    private static byte[] Padded(byte[] bytes, int length) => [.. bytes, .. new byte[length - bytes.Length]];
}
