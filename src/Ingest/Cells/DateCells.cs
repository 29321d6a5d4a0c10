namespace Quadrat.Ingest.Cells;

/// <summary>Reads the cells of one declared column of dates: their century, their range and their time zone.</summary>
internal sealed class DateCells(DeclaredColumn declared, DateReader dates, TimeZoneInfo? zone, bool isOrderDeclared)
{
    public DateReader Dates { get; } = dates;

    public DateDoubts Doubts { get; } = new(declared, isOrderDeclared);

    /// <param name="isUtc">Whether the time was converted to UTC.</param>
    public CellFault? Read(int row, ReadOnlySpan<char> text, CellOrigin origin, out DateTime time, out bool isUtc)
    {
        isUtc = false;
        if (Dates.Read(text, out time, out var offset) is { } complaint)
        {
            return CellFault.Unreadable(complaint);
        }

        if (declared.TimeHeader is not null && !text.Contains(':'))
        {
            return CellFault.Unreadable($"has no time of day under \"{declared.TimeHeader}\"");
        }

        if (Dates.LastDay is { HasTwoDigitYear: true })
        {
            time = InDeclaredCentury(time);
        }

        if (origin != CellOrigin.Corrected)
        {
            Doubts.Add(row, text, Dates.LastDay, time);
        }

        if (time < declared.Earliest || time > declared.Latest)
        {
            var bound =
                time < declared.Earliest
                    ? $"before the minimum of {declared.Earliest:yyyy-MM-dd}"
                    : $"after the maximum of {declared.Latest:yyyy-MM-dd}";
            return new CellFault("out of range", $"is {bound}");
        }

        isUtc = declared.Type == CellType.DateTime && (offset is not null || zone is not null);
        return isUtc ? CellFault.Unreadable(TimeZones.ToUtc(ref time, offset, zone)) : null;
    }

    private DateTime InDeclaredCentury(DateTime time)
    {
        var moved = time;
        if (time > declared.Latest)
        {
            moved = time.AddYears(-100);
        }
        else if (time < declared.Earliest)
        {
            moved = time.AddYears(100);
        }

        return moved >= declared.Earliest && moved <= declared.Latest ? moved : time;
    }
}
