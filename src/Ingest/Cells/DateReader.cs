using System.Globalization;
using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Cells;

/// <summary>Reads one file's dates and times, however they are spelled.</summary>
internal sealed partial class DateReader(Convention monthFirst)
{
    private const string NotADate = "is not a date with a year, such as 2024-01-31";
    private const string Month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";

    private static readonly string[] StandardForms = ["yyyy-MM-dd", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ss"];

    private static readonly string[] NamedForms =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "yyyy MMM d",
        "yyyy MMMM d",
        "d MMM yy",
        "d MMMM yy",
        "MMM d yy",
    ];

    /// <summary>Whether a date was a spreadsheet's count of days, whose starting day the file does not give.</summary>
    public bool MetSerialNumber { get; private set; }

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

    /// <returns>Null, or what is wrong with the text.</returns>
    public string? Read(ReadOnlySpan<char> cell, out DateTime time, out TimeSpan? offset)
    {
        offset = null;
        if (DateTime.TryParseExact(cell, StandardForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out time))
        {
            return null;
        }

        var text = new string(cell);
        if (Serial.IsMatch(text))
        {
            MetSerialNumber = true;
            var seconds = Math.Round(double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture) * TimeSpan.SecondsPerDay);
            time = DateTime.FromOADate(0).AddSeconds(seconds);
            return null;
        }

        var clock = Clock.Match(text);
        var problem = ReadDay(clock.Success ? text[..clock.Index] : text, out time);
        if (problem is not null || !clock.Success)
        {
            return problem;
        }

        if (!TimeOnly.TryParse(clock.Groups["time"].Value.Replace(',', '.'), CultureInfo.InvariantCulture, out var timeOfDay))
        {
            return "has an impossible time of day";
        }

        time += timeOfDay.ToTimeSpan();
        offset = clock.Groups["zone"].Success ? TimeZones.Offset(clock.Groups["zone"].Value) : null;
        return clock.Groups["zone"].Success && offset is null ? "has an impossible offset from UTC" : null;
    }

    // Five digits span the years 1927 to 2173, and cannot be mistaken for a bare year.
    [GeneratedRegex("^[1-9][0-9]{4}([.,][0-9]+)?$")]
    private static partial Regex Serial { get; }

    [GeneratedRegex(
        @"(T|,?\s+)(?<time>[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?(\s?[AP]M)?)"
            + @"\s?(?<zone>Z|UTC|GMT|[+-][0-9]{2}(:?[0-9]{2})?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Clock { get; }

    [GeneratedRegex("^(?:([0-9]{4})([0-9]{2})([0-9]{2})|([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2}))$")]
    private static partial Regex YearFirst { get; }

    [GeneratedRegex("^([0-9]{1,2})([-/.]) ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast { get; }

    [GeneratedRegex(
        @"(?:(?<=[0-9])(?:st|nd|rd|th)|(?<=sep)t)?[-/.,\s]+|(?<=[0-9])(?=[a-z])|(?<=[a-z])(?=[0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BetweenWords { get; }

    private string? ReadDay(string text, out DateTime day)
    {
        day = default;
        if (YearFirst.Match(text) is { Success: true } iso)
        {
            int[] parts = [.. iso.Groups.Values.Skip(1).Where(group => group.Success).Select(group => int.Parse(group.Value))];
            return Build(parts[0], parts[1], parts[2], out day);
        }

        if (YearLast.Match(text) is not { Success: true } match)
        {
            var words = BetweenWords.Replace(text, " ");
            var isDate = DateTime.TryParseExact(words, NamedForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out day);
            return isDate ? null : NotADate;
        }

        var (first, second) = (int.Parse(match.Groups[1].Value), int.Parse(match.Groups[3].Value));
        var year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(int.Parse(match.Groups[4].Value));
        if (first > 12 != second > 12 && !monthFirst.Admits(second > 12))
        {
            return "has its day and month in another order than the file's other dates";
        }

        // Dates with points are written day first everywhere.
        var isMonthFirst =
            first > 12 || second > 12 || first == second
                ? second > 12
                : monthFirst.Choose(match.Groups[2].Value == "." ? false : null);
        return isMonthFirst is null ? "could have the day or the month first. Set date_order = \"dmy\" or \"mdy\" in the stage"
            : isMonthFirst.Value ? Build(year, first, second, out day)
            : Build(year, second, first, out day);
    }

    private static string? Build(int year, int month, int dayOfMonth, out DateTime day)
    {
        var exists =
            year is > 1 and < 9999
            && month is >= 1 and <= 12
            && dayOfMonth >= 1
            && dayOfMonth <= DateTime.DaysInMonth(year, month);
        day = exists ? new DateTime(year, month, dayOfMonth) : default;
        return exists ? null : "is not a day of the calendar";
    }
}
