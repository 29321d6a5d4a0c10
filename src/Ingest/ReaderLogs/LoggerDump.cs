using System.Buffers;
using System.Globalization;
using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.ReaderLogs;

/// <summary>
/// Reads a logger's dump: the reader's name on the first line, then <c>tag MM/DD/YY HH:MM:SS</c> on each line, with any line
/// ends. Names and tags have at most 64 characters. Lines and files have the <see cref="Limits"/> of any table.
/// </summary>
/// <param name="badLines">Whether a line that is not a read stops the run, or is only reported and counted.</param>
internal sealed class LoggerDump(bool monthFirst, TimeZoneInfo? zone, Severity badLines)
{
    public const int LongestName = 64;
    public const string UnreadableLine = "unreadable line";

    private const int LinesBetweenProgress = 1 << 16;

    // Loggers pad a memory block with zeros, and old ones end a file with Ctrl-Z.
    private const string Padding = " \t\0\u001A\uFEFF";

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t");

    private string Form => monthFirst ? "MM/DD/YY" : "DD/MM/YY";

    public LogReading Read(InputFile file, Work work)
    {
        var text = new TextFile(file, Encoding.Latin1, mayBePadded: true);
        var findings = new FindingList();
        var tags = new TextColumnReader(new DeclaredColumn(LogReading.Tag, CellType.Text), text.Lines);
        var (times, lines) = (
            GC.AllocateUninitializedArray<double>(text.Lines),
            GC.AllocateUninitializedArray<double>(text.Lines)
        );
        var (reader, count, unreadable) = (default(string), 0, 0);
        foreach (var (number, line) in FilledLines(text, work))
        {
            // Dumps that were joined into one file each bring the reader's name.
            if (line == (reader ??= ReaderName(line, file, number)))
            {
                continue;
            }

            if (Parse(line, out var tag, out times[count]) is { } complaint)
            {
                unreadable++;
                findings.Add(badLines, UnreadableLine, file.Path, number, null, () => $"{Quote(line)} {complaint}. {Treatment}");
                continue;
            }

            tags.Store(count, tag, isStandard: true);
            lines[count++] = number;
        }

        if (unreadable > count)
        {
            findings.Add(
                new Finding(
                    Severity.Error,
                    "unreadable file",
                    $"Most lines are not reads of the form \"tag {Form} HH:MM:SS\". "
                        + "Check that the file is a logger's dump, and the date_order of its source.",
                    file.Path
                )
            );
        }

        var reads = new Table(
            tags.Build(count),
            new TextColumn(LogReading.Reader, new int[count], count == 0 ? [] : [reader!]),
            new NumberColumn(LogReading.Time, times.AsMemory(0, count)),
            new NumberColumn(Table.LineColumn, lines.AsMemory(0, count), true)
        );
        return new LogReading(reads, unreadable, findings.ToList());
    }

    private string Treatment =>
        badLines == Severity.Error
            ? "To set such lines aside, give the source bad_cells = \"warning\"."
            : "The line was set aside.";

    private static string Quote(string line) =>
        string.Concat(CellText.Quote(line).Select(letter => char.IsControl(letter) ? '?' : letter));

    private static IEnumerable<(int Number, string Line)> FilledLines(TextFile text, Work work)
    {
        using var lines = new StreamReader(text.File.OpenRead(), text.Encoding ?? Encoding.UTF8, bufferSize: 1 << 16);
        for (var number = 1; lines.ReadLine() is { } line; number++)
        {
            if (number % LinesBetweenProgress == 0)
            {
                work.Progress((double)number / text.Lines);
            }

            if (line.AsSpan().Trim(Padding) is { IsEmpty: false } filled)
            {
                yield return (number, filled.Length == line.Length ? line : filled.ToString());
            }
        }
    }

    private static string ReaderName(string line, InputFile file, int number) =>
        line.Length <= LongestName && !line.Any(char.IsControl) && !(line.Contains('/') && line.Contains(':'))
            ? line
            : throw new BadDataException(
                "unreadable file",
                $"A dump starts with its reader's name, of at most {LongestName} characters, but this one starts with "
                    + $"{Quote(line)}. Download it again, or add the name as its first line.",
                file.Path,
                number
            );

    private static ReadOnlySpan<char> NextWord(ref ReadOnlySpan<char> rest)
    {
        var word = rest.IndexOfAny(Separators) is >= 0 and var end ? rest[..end] : rest;
        rest = rest[word.Length..].TrimStart(Padding);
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

    /// <returns>Null, or what is wrong with the line.</returns>
    private string? Parse(ReadOnlySpan<char> line, out string tag, out double seconds)
    {
        (tag, seconds) = (NextWord(ref line).ToString(), 0);
        Span<int> date = stackalloc int[3],
            clock = stackalloc int[3];
        if (!TryNumbers(NextWord(ref line), '/', date) || !TryNumbers(NextWord(ref line), ':', clock) || !line.IsEmpty)
        {
            return $"is not a read of the form \"tag {Form} HH:MM:SS\"";
        }

        if (tag.Length > LongestName || tag.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            return $"has a tag that is not {LongestName} or fewer plain letters, digits and marks";
        }

        var (year, month, day) = (date[2] < 100 ? 2000 + date[2] : date[2], date[monthFirst ? 0 : 1], date[monthFirst ? 1 : 0]);
        if (year is < 1900 or > 2999 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
        {
            return $"has a date that is not a day of the calendar as {Form}";
        }

        if (clock is not [< 24, < 60, < 60])
        {
            return "has an impossible time of day";
        }

        var time = new DateTime(year, month, day, clock[0], clock[1], clock[2]);
        var isOneInstant = TimeZones.ToUtc(ref time, null, zone) is null;
        seconds = SecondsColumnReader.Seconds(time);
        return isOneInstant
            ? null
            : $"has a time that came twice or never in {zone!.Id}, as the clocks changed. "
                + "If the logger ignores that change, give its time_zone as an offset such as \"-05:00\"";
    }
}
