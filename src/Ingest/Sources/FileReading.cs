using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Rows;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>
/// One file as a typed table. A bad cell becomes a finding and a missing value, so that one pass finds them all. A second pass
/// is made only if the first learned too late how to read some cells, or met rows that may be totals.
/// </summary>
internal sealed record FileReading(Table Table, List<Finding> Findings, CorrectionRecords Records)
{
    /// <exception cref="BadDataException">The file cannot be read as this source's table at all.</exception>
    public static FileReading Of(InputFile file, Source source, CorrectionList? corrections, Work work)
    {
        var choice = new PageChoice(file, source);
        var habits = new FileHabits(source.DecimalComma, source.MonthFirst);
        var readings = choice.Pages.Select(page => new PageReading(page, choice.PlaceOf(page), source, corrections)).ToList();
        readings.ForEach(reading => reading.Read(habits, work));

        var summaries = readings.ConvertAll(reading => reading.MayHoldSummaries ? SummariesOn(reading.Page, source, habits) : []);
        var waitsForOrder = habits.MonthFirst.Verdict is not null && readings.Exists(reading => reading.WaitsForDateOrder);
        if (habits.NeedSecondReading || waitsForOrder || summaries.Exists(rows => rows.Count > 0))
        {
            var settled = habits.Settled();
            foreach (var (reading, rows) in readings.Zip(summaries))
            {
                reading.Read(settled, work, rows);
            }
        }

        var findings = readings.SelectMany(reading => reading.Findings);
        var totals = source.KeepsTotals ? [] : readings.Select(reading => UnknownTotal.In(reading.Table)).OfType<Finding>();
        return new FileReading(
            Table.Stack([.. readings.Select(reading => reading.Table)]),
            [.. choice.Findings, .. habits.Doubts(file.Path), .. findings, .. totals],
            CorrectionRecords.Stack([.. readings.Select(reading => reading.Records)])
        );
    }

    private static Dictionary<int, SummaryRow> SummariesOn(Page page, Source source, FileHabits habits)
    {
        var (sheet, header) = HeaderSearch.Open(page, source);
        using (sheet)
        {
            return new SummaryRows(sheet, header!, source.Columns, habits.DecimalComma.Verdict).Find();
        }
    }
}
