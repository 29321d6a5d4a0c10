using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.ReaderLogs;

/// <summary>
/// Reads a logger's dump: the reader's name on the first line, then <c>tag MM/DD/YY HH:MM:SS</c> on each line, with any line
/// ends. The date may also be YYYY-MM-DD. Names and tags have at most 64 characters.
/// </summary>
/// <param name="badLines">Whether a line that is not a read stops the run, or is only reported and counted.</param>
internal sealed class LoggerDump(bool monthFirst, TimeZoneInfo? zone, Severity badLines)
{
    public const int LongestName = 64;
    public const string UnreadableLine = "unreadable line";

    private const int LinesBetweenProgress = 1 << 16;

    private readonly DumpLine _lines = new(monthFirst, zone);

    public LogReading Read(InputFile file, Work work)
    {
        var text = new TextFile(OnlyFileIn(file), Encoding.Latin1, mayBePadded: true);
        var findings = new FindingList();
        var tags = new TextColumnReader(new DeclaredColumn(LogReading.Tag, CellType.Text) { IsVerbatim = true }, text.Lines);
        var times = GC.AllocateUninitializedArray<double>(text.Lines);
        var lines = GC.AllocateUninitializedArray<double>(text.Lines);
        string? reader = null;
        var count = 0;
        var unreadable = 0;
        foreach (var (number, line) in FilledLines(text, work))
        {
            reader ??= ReaderName(line, file, number);

            // Dumps that were joined into one file each bring the reader's name.
            if (line == reader)
            {
                continue;
            }

            if (_lines.Parse(line, out var tag, out times[count]) is { } complaint)
            {
                unreadable++;
                findings.Add(badLines, UnreadableLine, file.Path, number, null, () => $"{Quote(line)} {complaint}. {Treatment}");
                continue;
            }

            tags.Store(count, tag, CellOrigin.Written);
            lines[count++] = number;
        }

        if (unreadable > count)
        {
            findings.Add(
                new Finding(
                    Severity.Error,
                    "unreadable file",
                    $"Most lines are not reads of the form \"tag {_lines.Form} HH:MM:SS\". "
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

    private static StoredFile OnlyFileIn(InputFile file)
    {
        if (StoredFile.In(file) is not [var only])
        {
            throw new BadDataException("unreadable file", "The archive holds several dumps. Unpack it.", file.Path);
        }

        return only;
    }

    private static string Quote(string line) =>
        string.Concat(CellText.Quote(line).Select(letter => char.IsControl(letter) ? '?' : letter));

    private static IEnumerable<(int Number, string Line)> FilledLines(TextFile text, Work work)
    {
        using var lines = text.OpenText(Encoding.UTF8);
        for (var number = 1; lines.ReadLine() is { } line; number++)
        {
            if (number % LinesBetweenProgress == 0)
            {
                work.Progress((double)number / text.Lines);
            }

            if (line.AsSpan().Trim(DumpLine.Padding) is { IsEmpty: false } filled)
            {
                yield return (number, filled.Length == line.Length ? line : filled.ToString());
            }
        }
    }

    private static string ReaderName(string line, InputFile file, int number)
    {
        if (line.Length <= LongestName && !line.Any(char.IsControl) && !DumpLine.LooksLikeARead(line))
        {
            return line;
        }

        throw new BadDataException(
            "unreadable file",
            $"A dump starts with its reader's name, of at most {LongestName} characters, but this one starts with "
                + $"{Quote(line)}. Download it again, or add the name as its first line.",
            file.Path,
            number
        );
    }
}
