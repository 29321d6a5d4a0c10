using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sheets;

/// <summary>One sheet of an .xlsx or .xls workbook.</summary>
internal sealed class Worksheet : Sheet
{
    private readonly IExcelDataReader _reader;
    private readonly ILookup<int, CellRange> _mergedByColumn;
    private readonly Dictionary<int, object?> _mergedValues = [];

    public Worksheet(InputFile file, int index)
        : base(file)
    {
        _reader = OpenReader(file);
        for (var skipped = 0; skipped < index; skipped++)
        {
            Guarded(file, _reader.NextResult);
        }

        _mergedByColumn = (_reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow).ToLookup(range => range.FromColumn);
    }

    public override int Width => _reader.FieldCount;

    public override int MostRows => _reader.RowCount;

    public override string Name => _reader.Name;

    public static int CountIn(InputFile file)
    {
        using var reader = OpenReader(file);
        return reader.ResultsCount;
    }

    public override bool Read()
    {
        if (!Guarded(File, _reader.Read))
        {
            return false;
        }

        // Cells merged down a column show one value for all their rows, but store it in the first.
        foreach (var ranges in _mergedByColumn.Where(ranges => ranges.Key < Width))
        {
            var isContinued = ranges.Any(range => range.FromRow < Line && Line <= range.ToRow);
            _mergedValues[ranges.Key] = isContinued ? _mergedValues[ranges.Key] : _reader.GetValue(ranges.Key);
        }

        Line++;
        return true;
    }

    public override bool IsTyped(int position) => position < Width && Value(position) is not (null or string);

    public override void Dispose() => _reader.Dispose();

    protected override string Cell(int position) => Value(position) switch
    {
        null => "",
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF"),
        bool flag => flag ? "TRUE" : "FALSE",

        // The format 000 is how a spreadsheet keeps the zeros of a tag such as 007.
        double number when double.IsInteger(number) && _reader.GetNumberFormatString(position) is ['0', '0', ..] format
            && !format.AsSpan().ContainsAnyExcept('0') => number.ToString(format),
        var value => $"{value}",
    };

    private object? Value(int position) => _mergedValues.TryGetValue(position, out var value) ? value : _reader.GetValue(position);

    private static IExcelDataReader OpenReader(InputFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var stream = file.OpenRead();
        try
        {
            return Guarded(file, () => UnpackedBytes(stream) <= Limits.UnpackedWorkbookBytes
                ? ExcelReaderFactory.CreateReader(stream)
                : throw Limits.Exceeded(file, null, $"The workbook unpacks to more than {Limits.UnpackedWorkbookBytes >> 30} GB, the limit. Save the table as .csv."));
        }
        catch (BadDataException)
        {
            stream.Dispose();
            throw;
        }
    }

    private static long UnpackedBytes(FileStream stream)
    {
        using var archive = stream.ReadByte() == 'P' ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        var bytes = archive?.Entries.Sum(entry => entry.Length) ?? stream.Length;
        stream.Position = 0;
        return bytes;
    }

    // The library lets a damaged workbook fail in many ways, from XML errors to indexes out of range.
    private static T Guarded<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not QuadratException)
        {
            throw new BadDataException(new Finding(Severity.Error, "unreadable file",
                "The workbook is damaged, locked by a password, or not from Excel. Open it and save it as .xlsx or .csv.", file.Path));
        }
    }
}
