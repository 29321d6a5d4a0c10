using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Rows;

/// <summary>A row that is a summary of others and is left out, or that only looks like one and is kept.</summary>
internal sealed record SummaryRow(bool IsLeftOut, string Message)
{
    public static SummaryRow LeftOut(string reason) =>
        new(IsLeftOut: true, $"{reason}, and was left out. If it is data, set keep_totals = true in the stage.");

    public static SummaryRow Proved(SummaryLabel label) =>
        LeftOut($"The row {CellText.Quote(label.Text)} looks like totals, since its numbers follow from the rows above");

    public static SummaryRow Kept(SummaryLabel label, string reason) =>
        new(
            IsLeftOut: false,
            $"The row {CellText.Quote(label.Text)} looks like totals, but was kept, since {reason}. "
                + "Remove it with a correction, or set keep_totals = true if such rows are data."
        );
}
