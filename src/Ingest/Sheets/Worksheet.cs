using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelNumberFormat;

namespace Quadrat.Ingest.Sheets;

/// <summary>One sheet of an .xlsx or .xls workbook.</summary>
internal sealed class Worksheet : Sheet
{
    private static readonly DateTime FirstDayOnWindows = new(1900, 1, 1);
    private static readonly DateTime FirstDayOnMacs = new(1904, 1, 1);

    private readonly StoredFile _stored;
    private readonly IExcelDataReader _reader;
    private readonly ILookup<int, CellRange> _mergedByColumn;
    private readonly Dictionary<int, (object? Value, string Format)> _merged = [];
    private readonly Dictionary<(int Line, int Position), string> _errors;
    private readonly Dictionary<string, NumberFormat> _formats = [];

    public Worksheet(StoredFile stored, int index)
        : base(stored.File)
    {
        _stored = stored;
        _reader = OpenReader(stored);
        for (var skipped = 0; skipped < index; skipped++)
        {
            WorkbookPackage.Guarded(stored, _reader.NextResult);
        }

        Width = _reader.FieldCount;
        _errors = WorkbookPackage.ErrorCells(stored, _reader.Name, index);
        _mergedByColumn = (_reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => range.FromColumn);
    }

    public override int MostRows => _reader.RowCount;

    public override string Name => _reader.Name;

    public static List<string> NamesIn(StoredFile stored)
    {
        using var reader = OpenReader(stored);
        var names = new List<string>();
        while (names.Count < reader.ResultsCount && (names.Count == 0 || WorkbookPackage.Guarded(stored, reader.NextResult)))
        {
            names.Add(reader.Name);
        }

        return names;
    }

    public override bool Read()
    {
        if (!WorkbookPackage.Guarded(_stored, _reader.Read))
        {
            return false;
        }

        // Cells merged down a column show one value for all their rows, but store it in the first. Ranges count rows from 0.
        Line++;
        foreach (var ranges in _mergedByColumn.Where(ranges => ranges.Key < Width))
        {
            if (!ranges.Any(range => range.FromRow < Line - 1 && Line - 1 <= range.ToRow))
            {
                _merged[ranges.Key] = OwnCell(ranges.Key);
            }
        }

        return true;
    }

    public override bool IsTyped(int position) => At(position).Value is not (null or string);

    // A percent sign in quotes or after a backslash is only a label, and does not scale the number.
    public override bool IsPercentage(int position) =>
        At(position) is (double, var format)
        && format.IndexOf('%') is > 0 and var sign
        && format[sign - 1] is '0' or '#' or ' '
        && format.AsSpan(0, sign).Count('"') % 2 == 0;

    public override ReadOnlySpan<char> Shown(int position)
    {
        if (At(position) is not (double number, var format))
        {
            return this[position];
        }

        if (!_formats.TryGetValue(format, out var parsed))
        {
            parsed = new NumberFormat(format);
            _formats[format] = parsed;
        }

        var shown = format is "" or "General" or "@" ? "" : parsed.Format(number, CultureInfo.InvariantCulture);
        return CellText.Trim(StoredValues.Shown(number, shown));
    }

    public override void Dispose() => _reader.Dispose();

    protected override ReadOnlySpan<char> Cell(int position) =>
        At(position) switch
        {
            (DateTime time, var format) when HasNoDate(time, format) => StoredValues.OfTime(
                time.TimeOfDay,
                format.Contains("s.0")
            ),
            (DateTime time, var format) => StoredValues.OfDate(time, format.Contains("s.0")),
            (TimeSpan duration, var format) => StoredValues.OfTime(duration, format.Contains("s.0")),
            (bool flag, _) => flag ? "TRUE" : "FALSE",

            // The format 000 is how a spreadsheet keeps the zeros of a tag such as 007.
            (double number, ['0', '0', ..] format) when double.IsInteger(number) && !format.AsSpan().ContainsAnyExcept('0') =>
                number.ToString(format),
            var (value, _) => $"{value}",
        };

    /// <summary>A time by itself is stored as a time on the day from which the workbook counts.</summary>
    private static bool HasNoDate(DateTime time, string format) =>
        (time.Date == FirstDayOnMacs && !format.Contains('y', StringComparison.OrdinalIgnoreCase))
        || (time < FirstDayOnWindows && time >= FirstDayOnWindows.AddDays(-2));

    private static IExcelDataReader OpenReader(StoredFile stored) => WorkbookPackage.Guarded(stored, () =>
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            var stream = stored.OpenSeekable();
            try
            {
                return ExcelReaderFactory.CreateReader(stream);
            }
            catch
            {
                stream.Dispose();
                throw;
            }
        });

    private (object? Value, string Format) At(int position) =>
        _merged.TryGetValue(position, out var merged) ? merged : OwnCell(position);

    private (object? Value, string Format) OwnCell(int position)
    {
        if (position >= Width)
        {
            return (null, "");
        }

        if (_errors.TryGetValue((Line, position), out var error))
        {
            return (error, "");
        }

        return (_reader.GetValue(position), _reader.GetNumberFormatString(position) ?? "");
    }
}
