using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>
/// The rows that corrections add. They are checked like any others, and their place is in the corrections table.
/// </summary>
internal static class AddedRows
{
    /// <param name="isKeyUnique">Whether a row is needless once the files have its key.</param>
    public static FileReading AddTo(FileReading read, CorrectionList corrections, bool isKeyUnique)
    {
        var additions = corrections.Items.Where(correction => correction.Column == Correction.NewRow).ToList();
        if (additions.Count == 0)
        {
            return read;
        }

        var findings = new FindingList();
        var joined = Table.Stack([read.Table, Typed(additions, corrections, findings)]);
        var firstAdded = read.Table.RowCount;
        var inFiles = Enumerable.Range(0, isKeyUnique ? firstAdded : 0).ToHashSet(new RowKey(joined, corrections.Source.Key));
        var applied = CorrectionRecords.NewApplied();
        var kept = Enumerable.Range(0, firstAdded).ToList();
        foreach (var (index, addition) in additions.Index())
        {
            if (inFiles.TryGetValue(firstAdded + index, out var twin))
            {
                var message =
                    $"This row was not added, since it is on {RowOrigins.Place(joined, twin, firstAdded + index)}. "
                    + "If the file is mended, remove this line.";
                findings.Add(new Finding(Severity.Warning, "stale correction", message, corrections.Path, addition.Line));
                continue;
            }

            kept.Add(firstAdded + index);
            var cells = $"(row added) {addition.New}".TrimEnd();
            applied.Add(corrections.Path, addition.Line, addition.Row, "+", null, cells, addition.Reason, addition.Line);
        }

        var records = read.Records with { Applied = Table.Stack([read.Records.Applied, applied.Build()]) };
        return new FileReading(
            kept.Count == joined.RowCount ? joined : joined.Take(kept),
            [.. read.Findings, .. findings.ToList()],
            records
        );
    }

    private static Table Typed(List<Correction> additions, CorrectionList corrections, FindingList findings)
    {
        var source = corrections.Source;
        var layout = new RowLayout(
            "",
            [.. Enumerable.Range(0, source.Columns.Count)],
            [.. source.Columns.Select(column => column.Name)]
        );
        var report = new CellReport(corrections.Path, source, findings, corrector: null);

        // The cells are separated by semicolons, so a comma in a number is a decimal mark.
        var typed = new TypedRows(source, new FileHabits(null, source.MonthFirst), ';', additions.Count, report);
        foreach (var addition in additions)
        {
            var row = new RawRow(layout);
            row.Start(addition.Line);
            foreach (var (column, value) in addition.Conditions)
            {
                row.Set(column, value, CellOrigin.Corrected);
            }

            typed.Add(row);
        }

        return typed.Build(corrections.Path, [layout]);
    }
}
