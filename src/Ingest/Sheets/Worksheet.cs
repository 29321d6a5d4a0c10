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
    private readonly Dictionary<int, (string Text, bool IsTyped)> _merged = [];
    private readonly Dictionary<(int Line, int Position), string> _errors;

    public Worksheet(InputFile file, int index)
        : base(file)
    {
        _reader = OpenReader(file);
        for (var skipped = 0; skipped < index; skipped++)
        {
            Guarded(file, _reader.NextResult);
        }

        Width = _reader.FieldCount;
        _errors = Guarded(file, () => WorkbookPackage.ErrorCells(file, _reader.Name));
        _mergedByColumn = (_reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => range.FromColumn);
    }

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

        // Cells merged down a column show one value for all their rows, but store it in the first. Ranges count rows from 0.
        Line++;
        foreach (var ranges in _mergedByColumn.Where(ranges => ranges.Key < Width))
        {
            if (!ranges.Any(range => range.FromRow < Line - 1 && Line - 1 <= range.ToRow))
            {
                _merged.Remove(ranges.Key);
                _merged.Add(ranges.Key, (OwnText(ranges.Key), IsTyped(ranges.Key)));
            }
        }

        return true;
    }

    public override bool IsTyped(int position) =>
        _merged.TryGetValue(position, out var merged)
            ? merged.IsTyped
            : position < Width && _reader.GetValue(position) is not (null or string);

    public override void Dispose() => _reader.Dispose();

    protected override ReadOnlySpan<char> Cell(int position) =>
        _merged.TryGetValue(position, out var merged) ? merged.Text : OwnText(position);

    private string OwnText(int position) =>
        _reader.GetValue(position) switch
        {
            null => _errors.GetValueOrDefault((Line, position), ""),
            DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF"),
            bool flag => flag ? "TRUE" : "FALSE",

            // The format 000 is how a spreadsheet keeps the zeros of a tag such as 007.
            double number
                when double.IsInteger(number)
                    && _reader.GetNumberFormatString(position) is ['0', '0', ..] format
                    && !format.AsSpan().ContainsAnyExcept('0') => number.ToString(format),
            var value => $"{value}",
        };

    private static IExcelDataReader OpenReader(InputFile file)
    {
        if (Guarded(file, () => WorkbookPackage.UnpackedBytes(file)) > Limits.UnpackedWorkbookBytes)
        {
            throw Limits.Exceeded(
                file,
                null,
                $"The workbook unpacks to more than {Limits.UnpackedWorkbookBytes >> 30} GB, the limit. Save the table as .csv."
            );
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var stream = file.OpenRead();
        try
        {
            return Guarded(file, () => ExcelReaderFactory.CreateReader(stream));
        }
        catch (BadDataException)
        {
            stream.Dispose();
            throw;
        }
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
            throw new BadDataException(
                "unreadable file",
                "The workbook is damaged, locked by a password, or not from Excel. Open it and save it as .xlsx or .csv.",
                file.Path
            );
        }
    }
}
