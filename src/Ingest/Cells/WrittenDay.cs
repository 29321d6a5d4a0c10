using System.Globalization;
using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Cells;

/// <summary>The ways of writing a day.</summary>
internal enum DayForm
{
    /// <summary>2024-01-31 or 20240131.</summary>
    YearFirst,

    /// <summary>A spreadsheet's count of days.</summary>
    Serial,

    /// <summary>31 Jan 2024.</summary>
    Named,

    /// <summary>31/01/2024 or 01/31/24, where the order of day and month has to be found out.</summary>
    YearLast,
}

/// <summary>The days that a text can mean, by itself. The two readings are the same unless the year comes last.</summary>
/// <param name="DayFirst">Null if the calendar has no such day; likewise <paramref name="MonthFirst"/>.</param>
internal sealed partial record WrittenDay(DayForm Form, DateTime? DayFirst, DateTime? MonthFirst)
{
    private static readonly string[] NamedForms =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "yyyy MMM d",
        "yyyy MMMM d",
    ];
    private static readonly string[] ShortNamedForms = ["d MMM yy", "d MMMM yy", "MMM d yy"];
    private static readonly string[] ShortNamedFormsYearFirst = ["yy MMM d", "yy MMMM d"];

    public bool HasTwoDigitYear { get; private init; }

    /// <summary>The mark between the numbers, where the year comes last.</summary>
    public char Mark { get; private init; }

    /// <summary>The day if the first of three pairs of digits is the year after all, as in 24-05-13.</summary>
    public DateTime? IfYearFirst { get; private init; }

    public bool CouldBeEither => DayFirst is not null && MonthFirst is not null && DayFirst != MonthFirst;

    /// <summary>Whether the month comes first, if the text can be read in only one order.</summary>
    public bool? OnlyOrder =>
        (DayFirst, MonthFirst) switch
        {
            (null, not null) => true,
            (not null, null) => false,
            _ => null,
        };

    // Five digits span the years 1927 to 2173, and cannot be mistaken for a bare year.
    [GeneratedRegex("^[1-9][0-9]{4}([.,][0-9]+)?$")]
    private static partial Regex Serial { get; }

    [GeneratedRegex("^(?:([0-9]{4})([0-9]{2})([0-9]{2})|([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2}))$")]
    private static partial Regex YearFirst { get; }

    [GeneratedRegex("^(?:([0-9]{2})([0-9]{2})([0-9]{2})|([0-9]{2})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2}))$")]
    private static partial Regex ShortYearFirst { get; }

    [GeneratedRegex("^([0-9]{1,2})([-/.]) ?([0-9]{1,2})[-/.] ?([0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast { get; }

    [GeneratedRegex(
        @"(?:(?<=[0-9])(?:st|nd|rd|th)|(?<=sep)t)?[-/.,\s]+|(?<=[0-9])(?=[a-z])|(?<=[a-z])(?=[0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BetweenWords { get; }

    /// <param name="isYearFirst">Whether a year of two digits is known to come first.</param>
    /// <returns>Null if the text has none of the forms.</returns>
    public static WrittenDay? Read(string text, bool isYearFirst = false)
    {
        if (Serial.IsMatch(text))
        {
            var seconds = Math.Round(double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture) * TimeSpan.SecondsPerDay);
            return Certain(DayForm.Serial, DateTime.FromOADate(0).AddSeconds(seconds));
        }

        if (Numbers(YearFirst.Match(text)) is [var year, var month, var day])
        {
            return Certain(DayForm.YearFirst, CalendarDays.Of(year, month, day));
        }

        if (isYearFirst && Numbers(ShortYearFirst.Match(text)) is [_, _, _] parts)
        {
            var date = CalendarDays.Of(CalendarDays.FullYear(parts[0]), parts[1], parts[2]);
            return Certain(DayForm.YearFirst, date) with { HasTwoDigitYear = true };
        }

        return YearLast.Match(text) is { Success: true } match ? WithYearLast(match) : WithMonthNamed(text, isYearFirst);
    }

    private static WrittenDay Certain(DayForm form, DateTime? day) => new(form, day, day);

    private static int[] Numbers(Match match) =>
        [.. match.Groups.Values.Skip(1).Where(group => group.Success).Select(group => int.Parse(group.Value))];

    private static WrittenDay WithYearLast(Match match)
    {
        var first = int.Parse(match.Groups[1].Value);
        var second = int.Parse(match.Groups[3].Value);
        var last = int.Parse(match.Groups[4].Value);
        var hasTwoDigitYear = match.Groups[4].Length == 2;
        var year = hasTwoDigitYear ? CalendarDays.FullYear(last) : last;
        var isThreePairs = hasTwoDigitYear && match.Groups[1].Length == 2 && match.Groups[3].Length == 2;
        return new WrittenDay(DayForm.YearLast, CalendarDays.Of(year, second, first), CalendarDays.Of(year, first, second))
        {
            HasTwoDigitYear = hasTwoDigitYear,
            Mark = match.Groups[2].Value[0],
            IfYearFirst = isThreePairs ? CalendarDays.Of(CalendarDays.FullYear(first), second, last) : null,
        };
    }

    private static WrittenDay? WithMonthNamed(string text, bool isYearFirst)
    {
        var words = BetweenWords.Replace(text, " ");
        if (DateTime.TryParseExact(words, NamedForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            return Certain(DayForm.Named, day);
        }

        var shortForms = isYearFirst ? ShortNamedFormsYearFirst : ShortNamedForms;
        if (!DateTime.TryParseExact(words, shortForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out day))
        {
            return null;
        }

        var inWindow = CalendarDays.Of(CalendarDays.FullYear(day.Year % 100), day.Month, day.Day);
        return Certain(DayForm.Named, inWindow) with { HasTwoDigitYear = true };
    }
}
