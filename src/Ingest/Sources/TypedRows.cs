using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.Sources;

/// <summary>Gathers rows of text into typed columns, and hands each fault to a report.</summary>
internal sealed class TypedRows
{
    private readonly FileHabits _habits;
    private readonly CellReport _report;
    private readonly DateReader _dates;
    private readonly ColumnReader[] _readers;
    private readonly double[] _lines;

    /// <param name="separator">Between the file's cells; null in a workbook.</param>
    public TypedRows(Source source, FileHabits habits, char? separator, int mostRows, CellReport report)
    {
        _habits = habits;
        _report = report;
        _dates = new DateReader(habits.MonthFirst, source.IsYearFirst);
        _lines = GC.AllocateUninitializedArray<double>(mostRows);
        var numbers = new NumberReader(habits.DecimalComma, separator);
        _readers = [.. source.Columns.Select(ReaderOf)];

        DateCells DatesOf(DeclaredColumn column) => new(column, _dates, source.TimeZone, source.MonthFirst is not null);

        ColumnReader ReaderOf(DeclaredColumn column) =>
            column.Type switch
            {
                CellType.Text => new TextColumnReader(column, mostRows),
                CellType.Time => new TimeColumnReader(column, mostRows),
                _ when column.IsNumeric => new NumberColumnReader(column, mostRows, numbers),
                _ when source.TimesAsSeconds => new SecondsColumnReader(column, mostRows, DatesOf(column)),
                _ => new DateColumnReader(column, mostRows, DatesOf(column)),
            };
    }

    public int Count { get; private set; }

    public int MostRows => _lines.Length;

    public void Add(RawRow row)
    {
        _habits.MoveTo(row.Line);
        for (var index = 0; index < _readers.Length; index++)
        {
            if (_readers[index].Store(Count, row[index], row.Origin(index)) is { } fault)
            {
                _report.Add(row, index, fault);
            }
        }

        _lines[Count++] = row.Line;
    }

    /// <summary>The table. What can be judged only from whole columns goes into the report now.</summary>
    public Table Build(string place, IReadOnlyList<RowLayout> layouts)
    {
        var table = new Table([
            .. _readers.Select(reader => reader.Build(Count)),
            .. RowOrigins.Columns(place, _lines.AsMemory(0, Count)),
        ]);
        foreach (var (index, reader) in _readers.Index())
        {
            var heading = layouts.Select(layout => layout.Headings[index]).Distinct().ToList() is [var only]
                ? only
                : reader.Declared.Header;
            foreach (var doubt in reader.Doubts(Count))
            {
                _report.Add(doubt, (int)_lines[doubt.Row], heading);
            }
        }

        _report.Finish(table, _dates.MetSerialNumber);
        return table;
    }
}
