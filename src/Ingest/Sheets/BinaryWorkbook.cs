namespace Quadrat.Ingest.Sheets;

/// <summary>
/// Finds the error cells of an .xls file, which the spreadsheet library reads as empty. The workbook is a list of records
/// (Microsoft's [MS-XLS]): first those of the whole, which say where each sheet starts, and then those of each sheet.
/// </summary>
internal static class BinaryWorkbook
{
    private const int Formula = 0x0006;
    private const int EndOfPart = 0x000A;
    private const int Encryption = 0x002F;
    private const int SheetPlace = 0x0085;
    private const int TruthOrError = 0x0205;
    private const int StartOfPart = 0x0809;

    private static readonly Dictionary<byte, string> Errors = new()
    {
        [0x00] = "#NULL!",
        [0x07] = "#DIV/0!",
        [0x0F] = "#VALUE!",
        [0x17] = "#REF!",
        [0x1D] = "#NAME?",
        [0x24] = "#NUM!",
        [0x2A] = "#N/A",
    };

    /// <param name="sheet">Counted from 0 among the worksheets, without the charts.</param>
    /// <returns>The errors by row (from 1) and column.</returns>
    public static Dictionary<(int Line, int Position), string> ErrorCells(byte[] file, int sheet)
    {
        var book = CompoundFile.Stream(file, "Workbook", "Book") ?? [];
        var general = Part(book, 0).ToList();

        // The sixth byte of a sheet's place gives its kind, which is 0 for a worksheet.
        var places = general.FindAll(record => record is { Type: SheetPlace, Content: [_, _, _, _, _, 0, ..] });
        var errors = new Dictionary<(int, int), string>();
        if (sheet >= places.Count || general.Exists(record => record.Type == Encryption))
        {
            return errors;
        }

        foreach (var record in Part(book, BitConverter.ToInt32(places[sheet].Content)))
        {
            if (ErrorIn(record) is { } error)
            {
                var row = BitConverter.ToUInt16(record.Content, 0);
                var column = BitConverter.ToUInt16(record.Content, 2);
                errors[(row + 1, column)] = error;
            }
        }

        return errors;
    }

    /// <summary>A cell's record starts with its row, column and format, in two bytes each. Its value follows.</summary>
    private static string? ErrorIn(Record record) =>
        record.Type switch
        {
            TruthOrError when record.Content is [_, _, _, _, _, _, var code, 1, ..] => Errors.GetValueOrDefault(code),
            Formula when record.Content is [_, _, _, _, _, _, 2, _, var code, _, _, _, 0xFF, 0xFF, ..] =>
                Errors.GetValueOrDefault(code),
            _ => null,
        };

    /// <summary>The records of the part that starts here, without those of inner parts such as a sheet's charts.</summary>
    private static IEnumerable<Record> Part(byte[] book, int start)
    {
        const int HeadingBytes = 4;
        var depth = 0;
        var place = start;
        while (place >= 0 && place <= book.Length - HeadingBytes)
        {
            var type = BitConverter.ToUInt16(book, place);
            var end = Math.Min(book.Length, place + HeadingBytes + BitConverter.ToUInt16(book, place + 2));
            depth += type == StartOfPart ? 1 : 0;
            depth -= type == EndOfPart ? 1 : 0;
            if (depth <= 0)
            {
                yield break;
            }

            if (depth == 1)
            {
                yield return new Record(type, book[(place + HeadingBytes)..end]);
            }

            place = end;
        }
    }

    /// <summary>One record, without the heading that gives its type and length.</summary>
    private sealed record Record(int Type, byte[] Content);
}
