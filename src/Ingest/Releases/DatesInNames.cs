using System.Text.RegularExpressions;
using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.Releases;

/// <summary>The orders in which a file's name may give a date.</summary>
internal enum DateOrder
{
    YearFirst,
    DayFirst,
    MonthFirst,
}

/// <summary>Rewrites the dates in a file's name as year, month and day, so that names sort in order of time.</summary>
internal static partial class DatesInNames
{
    private const string Gap = "[-._ ,]*";
    private const string Year = "(?<year>(19|20)[0-9]{2})";
    private const string Day = "(?<day>[0-9]{1,2})(st|nd|rd|th)?";
    private const string Month =
        "(?<![a-z])(?<month>jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?"
        + "|oct(ober)?|nov(ember)?|dec(ember)?)(?![a-z])";

    private static readonly string[] Months =
    [
        "jan",
        "feb",
        "mar",
        "apr",
        "may",
        "jun",
        "jul",
        "aug",
        "sep",
        "oct",
        "nov",
        "dec",
    ];

    [GeneratedRegex(
        $"(?<![0-9])({Month}{Gap}{Day}[-._ ,]+{Year}|((?<!v){Day}{Gap})?{Month}{Gap}{Year}"
            + $"|{Year}{Gap}{Month}({Gap}{Day})?|{Day}{Gap}{Month}{Gap}(?<year>[0-9]{{2}})"
            + $"|{Month}{Gap}(?<either>[0-9]{{2}})|({Day}{Gap})?{Month})(?![0-9])"
    )]
    private static partial Regex WithMonthNamed { get; }

    [GeneratedRegex(
        "(?<![0-9v])((19|20)[0-9]{2}[-._ ][0-9]{1,2}[-._ ][0-9]{1,2}"
            + "|(?<a>[0-9]{1,2})[-._ ](?<b>[0-9]{1,2})[-._ ](?<c>(19|20)[0-9]{2})"
            + "|(?<a>[0-9]{2})[-._](?<b>[0-9]{2})[-._](?<c>[0-9]{2})"
            + "|(?<run>[0-9]{8}|[0-9]{6})"
            + $"|(?<month>0[1-9]|1[0-2])[-._ ]{Year})(?![0-9])"
    )]
    private static partial Regex InNumbers { get; }

    /// <param name="name">In lower case.</param>
    /// <returns>Null if the name has a date that cannot be in this order.</returns>
    public static string? Rewrite(string name, DateOrder order)
    {
        var fits = true;
        var rewritten = InNumbers.Replace(name, match =>
        {
            var date = FromNumbers(match, order);
            fits &= date is not null || Enum.GetValues<DateOrder>().All(other => FromNumbers(match, other) is null);
            return $" {date ?? match.Value} ";
        });
        return fits ? WithMonthNamed.Replace(rewritten, match => $" {FromNamed(match, order)} ") : null;
    }

    private static string FromNamed(Match match, DateOrder order)
    {
        var name = match.Groups["month"].Value;
        var month = Array.IndexOf(Months, name[..3]) + 1;
        var either = match.Groups["either"].Value;
        if (either.Length > 0)
        {
            return order == DateOrder.MonthFirst ? $"{month} {either}" : $"{FullYear(either)} {month}";
        }

        // Without a year, January may follow December. The month's name stays, so that the choice is seen as a doubtful one.
        var year = match.Groups["year"].Success ? $"{FullYear(match.Groups["year"].Value)}" : name;
        return $"{year} {month} {match.Groups["day"]}";
    }

    private static string? FromNumbers(Match match, DateOrder order)
    {
        if (match.Groups["month"].Success)
        {
            return $"{match.Groups["year"]} {match.Groups["month"]}";
        }

        if (match.Groups["a"].Success)
        {
            return InOrder(match.Groups["a"].Value, match.Groups["b"].Value, match.Groups["c"].Value, order);
        }

        return match.Groups["run"].Success ? FromRun(match.Value, order) : match.Value;
    }

    /// <summary>Six or eight digits are a day, a year and a month, or a first and a last year.</summary>
    private static string? FromRun(string digits, DateOrder order)
    {
        var start = digits[..4];
        var rest = digits[4..];
        if (digits.Length == 6)
        {
            var isYearAndMonth = IsYear(start) && int.Parse(rest) is >= 1 and <= 12;
            return isYearAndMonth ? $"{start} {rest}" : InOrder(digits[..2], digits[2..4], rest, order);
        }

        if (order != DateOrder.YearFirst)
        {
            return IsYear(rest) ? InOrder(digits[..2], digits[2..4], rest, order) : null;
        }

        if (!IsYear(start))
        {
            return null;
        }

        return IsYear(rest) ? $"{start} {rest}" : Written(start, rest[..2], rest[2..]);
    }

    private static string? InOrder(string first, string second, string last, DateOrder order) =>
        order switch
        {
            DateOrder.YearFirst => last.Length == 2 ? Written(first, second, last) : null,
            DateOrder.DayFirst => Written(last, second, first),
            _ => Written(last, first, second),
        };

    private static string? Written(string year, string month, string day) =>
        CalendarDays.Of(FullYear(year), int.Parse(month), int.Parse(day))?.ToString("yyyy M d");

    private static bool IsYear(string digits) => int.Parse(digits) is >= 1900 and < 2100;

    private static int FullYear(string digits) =>
        digits.Length == 2 ? CalendarDays.FullYear(int.Parse(digits)) : int.Parse(digits);
}
