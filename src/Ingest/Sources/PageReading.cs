using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Rows;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>
/// Takes the rows of one sheet or text file through their corrections into a typed table. Each pass replaces the last.
/// </summary>
/// <param name="place">The page as rows and findings name it.</param>
internal sealed class PageReading(Page page, string place, Source source, CorrectionList? corrections)
{
    private const int RowsBetweenProgress = 1 << 16;

    private readonly int[] _wideColumns = WideHeadings.WideAmong(source.Columns);

    public Page Page { get; } = page;

    public Table Table { get; private set; } = new();

    public List<Finding> Findings { get; private set; } = [];

    public CorrectionRecords Records { get; private set; } = CorrectionRecords.None;

    public bool MayHoldSummaries { get; private set; }

    /// <summary>Whether a correction could not be matched without knowing the order of day and month.</summary>
    public bool WaitsForDateOrder { get; private set; }

    /// <param name="summaries">By line, the rows that were found to be totals or to look like them.</param>
    public void Read(FileHabits habits, Work work, Dictionary<int, SummaryRow>? summaries = null)
    {
        Table = new Table();
        var (sheet, found) = HeaderSearch.Open(Page, source);
        using (sheet)
        {
            var header = RequireComplete(sheet, found, work);
            var findings = new FindingList();
            foreach (var finding in header.Findings(place).Append(sheet.Caveat).OfType<Finding>())
            {
                findings.Add(finding);
            }

            var order = habits.MonthFirst.IsSettled ? habits.MonthFirst.Verdict : null;
            var corrector = corrections is null ? null : new Corrector(corrections, place, order);
            var cells = new RowCells(sheet, header, source.Columns, Page.Stored.Member ?? sheet.File.Name);
            var rows = new DataRows(sheet, header, source, cells, place, findings)
            {
                Corrector = corrector,
                Summaries = summaries,
            };
            var report = new CellReport(place, source, findings, corrector);
            var typed = new TypedRows(source, habits, sheet.Separator, MostRows(sheet, header), report);
            Store(rows, corrector, typed, findings, work);
            Table = typed.Build(place, header.Layouts);
            Findings = findings.ToList();
            Records = corrector?.Records ?? CorrectionRecords.None;
            MayHoldSummaries = !source.KeepsTotals && (rows.MayHoldSummaries || report.MetSummaryLabel || HasSummaryLabel());
            WaitsForDateOrder = corrector?.WaitsForDateOrder == true;
        }
    }

    private static int MostRows(Sheet sheet, Header header)
    {
        var rows = (long)sheet.MostRows * header.Layouts.Count;
        if (rows > Limits.Lines)
        {
            throw Limits.FileTooLarge(sheet.File);
        }

        return (int)rows;
    }

    private void Store(DataRows rows, Corrector? corrector, TypedRows typed, FindingList findings, Work work)
    {
        var dropsEmpty = source.Columns.Any(column => WideHeadings.IsFromHeading(column) && !column.From!.KeepsEmpty);
        var empty = 0;
        foreach (var row in rows.Read())
        {
            if (corrector?.Apply(row) == false)
            {
                continue;
            }

            if (dropsEmpty && HasNothingInItsYear(row))
            {
                empty++;
                continue;
            }

            if (typed.Count == typed.MostRows)
            {
                throw new QuadratException($"{place} changed while it was being read. Run again once it has finished copying.");
            }

            typed.Add(row);
            if (typed.Count % RowsBetweenProgress == 0)
            {
                work.Progress((double)typed.Count / typed.MostRows);
            }
        }

        if (empty > 0)
        {
            var name = source.Columns.First(WideHeadings.IsFromHeading).Name;
            var message =
                $"Where all the cells of a {name} are missing, it gives no row ({empty:N0} in all). "
                + $"To keep them, give {name} keep_empty = true.";
            findings.Add(new Finding(Severity.Note, "row left out", message, place));
        }
    }

    private bool HasSummaryLabel() =>
        Table
            .WithoutPlaces()
            .Columns.OfType<TextColumn>()
            .Any(column => column.Levels.Any(level => SummaryLabel.SuggestsSummaries(level)));

    private bool HasNothingInItsYear(RawRow row) =>
        Array.TrueForAll(_wideColumns, index => source.Columns[index].MeansMissing(row[index]));

    /// <exception cref="BadDataException">Names the columns that are lacking, and the faults of those that are there.</exception>
    private Header RequireComplete(Sheet sheet, Header? header, Work work)
    {
        switch (header)
        {
            case null:
                throw PageChoice.Empty(sheet.File);
            case { IsComplete: true }:
                return header;
            case { Found: 0 }:
                var names = source.Columns.Where(column => column.From is null).Select(column => column.Header);
                var message =
                    $"No row in the first {Limits.RowsAboveHeader} names any of the columns "
                    + $"{string.Join(", ", names)}. The file starts "
                    + $"{CellText.Quote(string.Join(", ", header.Headings))}. Check that it is the right file and has a header.";
                throw new BadDataException("missing column", message, place);
        }

        // The search read on past the best row, so start again to check the columns that are there.
        var present = source
            .Columns.Where((_, index) => header.Positions[index] != Header.Absent && !_wideColumns.Contains(index))
            .ToList();
        var rest = new PageReading(Page, place, source with { Columns = present }, null);
        if (present.Count > 0)
        {
            var habits = new FileHabits(source.DecimalComma, source.MonthFirst);
            rest.Read(habits, work);
            rest.Read(habits.Settled(), work);
        }

        var headerFindings = header.Findings(place).Append(sheet.Caveat).OfType<Finding>();
        throw new BadDataException([.. headerFindings, .. rest.Findings.Where(finding => finding.Line > header.Line)]);
    }
}
