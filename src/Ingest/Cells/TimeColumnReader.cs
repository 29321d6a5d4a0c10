namespace Quadrat.Ingest.Cells;

/// <summary>Stores times of day as text such as 14:05:00, which sorts in order.</summary>
internal sealed class TimeColumnReader(DeclaredColumn declared, int mostRows) : TextColumnReader(declared, mostRows)
{
    public override IEnumerable<ColumnDoubt> Doubts(int rows) => [];

    protected override CellFault? Standardise(int row, string text, CellOrigin origin, out string level)
    {
        var time = TimesOfDay.Read(text);
        level = time is null ? "" : TimesOfDay.Write(time.Value);
        return time is null ? CellFault.Unreadable("is not a time of day, such as 14:05") : null;
    }
}
