using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>The corrections to one source.</summary>
/// <param name="HasSeveralFiles">Whether the source joins files or sheets, so that a line alone does not name a row.</param>
internal sealed record CorrectionList(
    string Path,
    string Stage,
    Source Source,
    bool HasSeveralFiles,
    IReadOnlyList<Correction> Items
)
{
    /// <summary>What to write under <c>row</c> for this row: its key as the raw file has it, or else its place.</summary>
    public string NameOf(RawRow row, string place)
    {
        var key = Source.Columns.Index().Where(column => column.Item.IsKey).ToList();
        var cells = key.ConvertAll(column => (column.Item.Name, Text: (string?)row.Text(column.Index)));
        if (RowNames.ByCells(cells) is { } name && !key.Exists(column => row.Origin(column.Index) == CellOrigin.Corrected))
        {
            return name;
        }

        var year = Source.Columns.FirstOrDefault(WideHeadings.IsFromHeading);
        return (year is null ? "" : $"{year.Name}={row.Layout.Value}; ")
            + RowNames.ByPlace(HasSeveralFiles ? place : null, row.Line);
    }

    /// <summary>A finding for each correction that changed nothing, and for each that changed several rows.</summary>
    public IEnumerable<Finding> Doubts(CorrectionRecords records)
    {
        var files = records.Applied.Numbers(CorrectionRecords.LineInTable).Zip(records.Applied.Texts("file"));
        var filesByLine = files.ToLookup(use => (int)use.First, use => use.Second!);
        var unmatched = records.Unmatched.Numbers(CorrectionRecords.LineInTable).Zip(records.Unmatched.Texts("holds"));
        var cellsByLine = unmatched.ToLookup(cell => (int)cell.First, cell => cell.Second ?? "");
        var findings =
            from correction in Items
            let uses = filesByLine[correction.Line].ToList()
            where correction.Column != Correction.NewRow && uses.Count != 1
            select uses.Count == 0 ? Stale(correction, cellsByLine[correction.Line].FirstOrDefault()) : Broad(correction, uses);
        return findings;
    }

    private Finding Broad(Correction correction, List<string> files)
    {
        var names = files.Distinct().Select(RowNames.FileName).ToList();
        if (correction.NamesALine && names.Count > 1)
        {
            var message =
                $"This correction fits the same line of {Wording.FirstFew(names, separator: ", ")}. "
                + $"Name the file as well, as in {Table.FileColumn}={names[0]}; {correction.Row}";
            return new Finding(Severity.Error, "ambiguous correction", message, Path, correction.Line);
        }

        var advice =
            $"If it is meant for one, add {Table.LineColumn}{(HasSeveralFiles ? $" and {Table.FileColumn}" : "")} to its row.";
        return new Finding(
            Severity.Warning,
            "broad correction",
            $"This correction changed {files.Count} rows of {Stage}. {advice}",
            Path,
            correction.Line
        );
    }

    /// <param name="held">What the cell holds, if the row was found.</param>
    private Finding Stale(Correction correction, string? held)
    {
        var cell =
            correction.Column == Correction.WholeRow
                ? ""
                : $" with {Source.Columns[correction.Column].Name} \"{correction.Old}\"";
        var holds = held is null ? "" : $" The cell holds {CellText.Quote(held)}.";
        var message =
            $"No row of {Stage} has {correction.Row}{cell}, so nothing was changed.{holds} "
            + "If the file is mended, remove this line.";
        return new Finding(Severity.Warning, "stale correction", message, Path, correction.Line);
    }
}
