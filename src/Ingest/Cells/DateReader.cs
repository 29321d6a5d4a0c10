using System.Globalization;
using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Cells;

/// <summary>Reads one file's dates and times, however they are spelled.</summary>
/// <param name="isYearFirst">Whether a year of two digits comes first.</param>
internal sealed partial class DateReader(Convention monthFirst, bool isYearFirst = false)
{
    private const string Month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";

    private static readonly string[] StandardForms = ["yyyy-MM-dd", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ss"];

    /// <summary>Whether a date was a spreadsheet's count of days, whose starting day the file does not give.</summary>
    public bool MetSerialNumber { get; private set; }

    /// <summary>How the day in the last cell was written; null for the standard form and for what was no day.</summary>
    public WrittenDay? LastDay { get; private set; }

    /// <summary>What a spreadsheet makes of an identifier such as 6-7 or SEP2.</summary>
    [GeneratedRegex(
        "^([0-9]{1,2}[-.] ?"
            + Month
            + "([-/][0-9]{2,4})?|"
            + Month
            + "[-.] ?[0-9]{2}"
            + "|[0-9]{1,2}/[0-9]{1,2}/[0-9]{4}|[0-9]{4}-[01][0-9]-[0-3][0-9])$",
        RegexOptions.IgnoreCase
    )]
    public static partial Regex LikeADate { get; }

    [GeneratedRegex(
        @"(^|T|,?\s+)(?<time>[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?(\s?[AP]M)?)"
            + @"\s?(?<zone>Z|UTC|GMT|[+-][0-9]{2}(:?[0-9]{2})?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Clock { get; }

    /// <summary>The text without any time of day at its end.</summary>
    public static string DayPart(string text) => Clock.Match(text) is { Success: true } clock ? text[..clock.Index] : text;

    /// <returns>Null, or what is wrong with the text.</returns>
    public string? Read(ReadOnlySpan<char> cell, out DateTime time, out TimeSpan? offset)
    {
        offset = null;
        LastDay = null;
        if (DateTime.TryParseExact(cell, StandardForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out time))
        {
            return null;
        }

        var text = new string(cell);
        var clock = Clock.Match(text);
        if (clock is { Success: true, Index: 0 })
        {
            return "is a time of day with no date. If the date has a column of its own, "
                + "give that heading as the column's header, and this one as its time_header";
        }

        var problem = ReadDay(clock.Success ? text[..clock.Index] : text, out time);
        if (problem is not null || !clock.Success)
        {
            return problem;
        }

        if (!TimeOnly.TryParse(clock.Groups["time"].Value.Replace(',', '.'), CultureInfo.InvariantCulture, out var timeOfDay))
        {
            return "has an impossible time of day";
        }

        time = time.Date + timeOfDay.ToTimeSpan();
        offset = clock.Groups["zone"].Success ? TimeZones.Offset(clock.Groups["zone"].Value) : null;
        return clock.Groups["zone"].Success && offset is null ? "has an impossible offset from UTC" : null;
    }

    /// <summary>Counts a cell as evidence of the file's order, and picks its day.</summary>
    /// <returns>Null, or what is wrong with it.</returns>
    public string? Weigh(WrittenDay written, ReadOnlySpan<char> text, out DateTime day)
    {
        day = written.DayFirst ?? written.MonthFirst ?? default;
        if (written.OnlyOrder is { } order)
        {
            return monthFirst.Admits(order, text) ? null : "has its day and month in another order than the file's other dates";
        }

        if (written.DayFirst is null)
        {
            var advice = written.IfYearFirst is null ? "" : ". If the year comes first, set date_order = \"ymd\" in the stage";
            return "is not a day of the calendar" + advice;
        }

        if (!written.CouldBeEither)
        {
            return null;
        }

        // Dates with points are written day first everywhere.
        bool? usual = written.Mark == '.' ? false : null;
        monthFirst.CountDependent(usual);
        var isMonthFirst = monthFirst.Choose(usual);
        day = isMonthFirst == true ? written.MonthFirst!.Value : day;
        var orders = written.IfYearFirst is null ? "\"dmy\" or \"mdy\"" : "\"dmy\", \"mdy\" or \"ymd\"";
        return isMonthFirst is null ? $"could have the day or the month first. Set date_order = {orders} in the stage" : null;
    }

    private string? ReadDay(string text, out DateTime day)
    {
        day = default;
        LastDay = WrittenDay.Read(text, isYearFirst);
        MetSerialNumber |= LastDay?.Form == DayForm.Serial;
        return LastDay is null ? "is not a date with a year, such as 2024-01-31" : Weigh(LastDay, text, out day);
    }
}
