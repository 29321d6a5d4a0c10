using System.Globalization;
using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.ReaderLogs;

/// <summary>Reads the tag, date and time on one line of a logger's dump.</summary>
internal sealed class DumpLine(bool monthFirst, TimeZoneInfo? zone)
{
    // Loggers pad a memory block with zeros, and old ones end a file with Ctrl-Z.
    public const string Padding = " \t\0\u001A\uFEFF";

    public string Form => monthFirst ? "MM/DD/YY" : "DD/MM/YY";

    public static bool LooksLikeARead(string line) =>
        line.Contains(':') && (line.Contains('/') || (line.AsSpan().Count('-') >= 2 && line.AsSpan().ContainsAny(' ', '\t')));

    /// <returns>Null, or what is wrong with the line.</returns>
    public string? Parse(ReadOnlySpan<char> line, out string tag, out double seconds)
    {
        seconds = 0;
        tag = NextWord(ref line, " \t").ToString();
        var dateText = NextWord(ref line, " \tT");
        var isYearFirst = dateText is [_, _, _, _, '-' or '/', ..] && !dateText[..4].ContainsAnyExceptInRange('0', '9');
        Span<int> date = stackalloc int[3];
        Span<int> clock = stackalloc int[3];
        if (!TryNumbers(dateText, isYearFirst ? dateText[4] : '/', date) || !TryNumbers(line, ':', clock))
        {
            return $"is not a read of the form \"tag {Form} HH:MM:SS\" or \"tag YYYY-MM-DD HH:MM:SS\"";
        }

        if (tag.Length > LoggerDump.LongestName || tag.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return $"has a tag that is not {LoggerDump.LongestName} or fewer plain letters, digits and marks";
        }

        if (DayOf(date, isYearFirst) is not { } day)
        {
            return $"has a date that is not a day of the calendar as {(isYearFirst ? "YYYY-MM-DD" : Form)}";
        }

        if (clock is not [< 24, < 60, < 60])
        {
            return "has an impossible time of day";
        }

        var time = day + new TimeSpan(clock[0], clock[1], clock[2]);
        var isOneInstant = TimeZones.ToUtc(ref time, null, zone) is null;
        seconds = SecondsColumnReader.Seconds(time);
        return isOneInstant
            ? null
            : $"has a time that came twice or never in {zone!.Id}, as the clocks changed. "
                + "If the logger ignores that change, give its time_zone as an offset such as \"-05:00\"";
    }

    /// <summary>Takes the text before the next separator off the line, and the separator with it.</summary>
    private static ReadOnlySpan<char> NextWord(ref ReadOnlySpan<char> rest, ReadOnlySpan<char> separators)
    {
        var end = rest.IndexOfAny(separators);
        var word = end < 0 ? rest : rest[..end];
        rest = end < 0 ? [] : rest[(end + 1)..].TrimStart(Padding);
        return word;
    }

    /// <summary>Three numbers of up to four digits with a mark between them; the last may not be cut short.</summary>
    private static bool TryNumbers(ReadOnlySpan<char> text, char mark, Span<int> numbers)
    {
        var count = 0;
        foreach (var part in text.Split(mark))
        {
            if (
                count == numbers.Length
                || text[part].Length > 4
                || (count == 2 && text[part].Length % 2 == 1)
                || !int.TryParse(text[part], NumberStyles.None, CultureInfo.InvariantCulture, out numbers[count++])
            )
            {
                return false;
            }
        }

        return count == numbers.Length;
    }

    private DateTime? DayOf(ReadOnlySpan<int> date, bool isYearFirst)
    {
        var year = isYearFirst ? date[0] : date[2] + (date[2] < 100 ? 2000 : 0);
        var month = isYearFirst || !monthFirst ? date[1] : date[0];
        var day = isYearFirst ? date[2] : date[monthFirst ? 1 : 0];
        return year is >= 1900 and <= 2999 ? CalendarDays.Of(year, month, day) : null;
    }
}
