namespace Quadrat.Ingest.Cells;

/// <summary>Stores dates and times as ISO text, which sorts in order and which SQLite's date functions read.</summary>
internal sealed class DateColumnReader(DeclaredColumn declared, int mostRows, DateReader dates, TimeZoneInfo? zone)
    : TextColumnReader(declared, mostRows)
{
    protected override CellFault? Standardise(string text, out string level)
    {
        level = "";
        if (dates.Read(text, out var time, out var offset) is { } complaint)
        {
            return CellFault.Unreadable(complaint);
        }

        if (Declared.Type == CellType.Date)
        {
            level = time.ToString("yyyy-MM-dd");
            return null;
        }

        var fault = CellFault.Unreadable(TimeZones.ToUtc(ref time, offset, zone));
        level = offset is null && zone is null ? $"{time:yyyy-MM-dd HH:mm:ss.FFF}" : $"{time:yyyy-MM-dd HH:mm:ss.FFF}Z";
        return fault;
    }
}
