namespace Quadrat.Ingest.Cells;

/// <summary>Makes days from their numbers.</summary>
internal static class CalendarDays
{
    /// <summary>
    /// Two digits stand for a year from this one to 99 years later. The window is fixed and does not follow today's date,
    /// so that a file reads the same in any year.
    /// </summary>
    public const int FirstYearOfTwoDigits = 1940;

    /// <returns>Null if the calendar has no such day.</returns>
    public static DateTime? Of(int year, int month, int day)
    {
        var exists = year is > 1 and < 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateTime(year, month, day) : null;
    }

    public static int FullYear(int lastTwoDigits) => lastTwoDigits + (1900 + lastTwoDigits < FirstYearOfTwoDigits ? 2000 : 1900);
}
