using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>
/// One file as a typed table. A bad cell becomes a finding and a missing value, so that one pass finds them all.
/// </summary>
internal sealed class FileReading
{
    private const int RowsBetweenProgress = 1 << 16;

    private readonly Convention _decimalComma;
    private readonly Convention _monthFirst;
    private readonly FindingList _findings = new();

    private FileReading(InputFile file, Source source, CorrectionList? corrections, Work work)
    {
        (_decimalComma, _monthFirst) = (new Convention(source.DecimalComma), new Convention(source.MonthFirst));
        var (sheet, header) = HeaderSearch.Open(file, source);
        using (sheet)
        {
            var headerFindings = header.Findings(file.Path).Append(sheet.Caveat).OfType<Finding>().ToList();
            if (!header.IsComplete)
            {
                // The search read on past the best row, so start again to check the columns that are there.
                var present = source.Columns.Where((_, index) => header.Positions[index] != Header.Absent).ToList();
                var rest = Of(file, source with { Columns = present, SheetName = sheet.Name }, null, work).Findings;
                throw new BadDataException([.. headerFindings, .. rest.Where(finding => finding.Line > header.Line)]);
            }

            headerFindings.ForEach(_findings.Add);
            Corrector = corrections is null ? null : new Corrector(corrections, file.Path, source);
            Table = ReadRows(sheet, header, source, corrections, work);
        }
    }

    public Table Table { get; }

    public Corrector? Corrector { get; }

    public List<Finding> Findings => _findings.ToList();

    /// <exception cref="BadDataException">The file cannot be read as this source's table at all.</exception>
    public static FileReading Of(InputFile file, Source source, CorrectionList? corrections, Work work)
    {
        var first = new FileReading(file, source, corrections, work);
        var settled = source with { DecimalComma = first._decimalComma.Verdict, MonthFirst = first._monthFirst.Verdict };
        return first._decimalComma.NeedsSecondReading || first._monthFirst.NeedsSecondReading
            ? new FileReading(file, settled, corrections, work)
            : first;
    }

    private Table ReadRows(Sheet sheet, Header header, Source source, CorrectionList? corrections, Work work)
    {
        var (numbers, dates) = (new NumberReader(_decimalComma, sheet.Separator), new DateReader(_monthFirst));
        var mostRows = sheet.MostRows;
        var readers = source
            .Columns.Select<DeclaredColumn, ColumnReader>(column =>
                column.IsNumeric ? new NumberColumnReader(column, mostRows, numbers)
                : column.Type == CellType.Text ? new TextColumnReader(column, mostRows)
                : source.TimesAsSeconds ? new SecondsColumnReader(column, mostRows, dates, source.TimeZone)
                : new DateColumnReader(column, mostRows, dates, source.TimeZone)
            )
            .ToArray();
        var report = new CellReport(sheet.File.Path, header, source, corrections, _findings);
        var lines = GC.AllocateUninitializedArray<double>(mostRows);
        var count = 0;
        foreach (var row in new DataRows(sheet, header, source.Columns, _findings).Read())
        {
            if (Corrector?.Apply(row) == false)
            {
                continue;
            }

            if (count == mostRows)
            {
                throw new QuadratException(
                    $"{sheet.File.Path} changed while it was being read. Run again once it has finished copying."
                );
            }

            for (var index = 0; index < readers.Length; index++)
            {
                if (readers[index].Store(count, row[index], row.IsStandard(index)) is { } fault)
                {
                    report.Add(row, index, fault);
                }
            }

            lines[count++] = row.Line;
            if (count % RowsBetweenProgress == 0)
            {
                work.Progress((double)count / mostRows);
            }
        }

        var table = new Table([
            .. readers.Select(reader => reader.Build(count)),
            .. RowOrigins.Columns(sheet.File.Path, lines.AsMemory(0, count)),
        ]);
        report.Finish(table, dates.MetSerialNumber);
        return table;
    }
}
