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

        if (offset is null && zone is not null && (zone.IsInvalidTime(time) || zone.IsAmbiguousTime(time)))
        {
            var when = zone.IsInvalidTime(time) ? "never came" : "came twice";
            return CellFault.Unreadable($"{when} in {zone.Id}, as the clocks changed. It needs its offset from UTC, as in 01:30-06:00");
        }

        offset ??= zone?.GetUtcOffset(time);
        level = offset is null ? $"{time:yyyy-MM-dd HH:mm:ss.FFF}" : $"{time - offset:yyyy-MM-dd HH:mm:ss.FFF}Z";
        return null;
    }
}
