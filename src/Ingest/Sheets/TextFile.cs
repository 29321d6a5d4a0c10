using System.Text;
using System.Text.Unicode;
using Quadrat.Core.Problems;

namespace Quadrat.Ingest.Sheets;

/// <summary>
/// A text file's encoding and number of lines, from one quick pass over its bytes that also enforces the limits.
/// </summary>
internal sealed class TextFile
{
    private int? _firstLineNotUtf8;

    /// <param name="codePage">For a file that is not Unicode; null to assume one and say so.</param>
    /// <param name="mayBePadded">Whether zero bytes may be a logger's padding, and so are no sign of a binary file.</param>
    public TextFile(StoredFile stored, Encoding? codePage, bool mayBePadded = false)
    {
        Stored = stored;
        var file = stored.File;
        var start = stored.Start(1024);
        var wide = WideEncoding(start);
        if (wide is null && !mayBePadded && start.Count(value => value < '\t') > start.Length / 50 + 1)
        {
            const string Message = "This is neither text nor a workbook. Save the table as .csv or .xlsx.";
            throw new BadDataException("unreadable file", Message, file.Path);
        }

        // Unpacking stops without complaint where a gzip file was cut short.
        if (stored.Guarded(() => Scan(isWide: wide is not null)) < stored.RecordedLength)
        {
            throw stored.Damaged();
        }

        Encoding = wide ?? (_firstLineNotUtf8 is null ? null : codePage);
        if (_firstLineNotUtf8 is not null && codePage is null)
        {
            Caveat = new Finding(
                Severity.Warning,
                "code page",
                "Text that is not UTF-8 starts here, and was read as Windows-1252. If letters come out wrong, "
                    + "save the file as CSV UTF-8 or name its code page in the stage's encoding setting.",
                file.Path,
                _firstLineNotUtf8
            );
        }
    }

    /// <summary>For any cell that is not UTF-8, where no code page is named: pasting can mix the two in one file.</summary>
    public static Encoding AssumedCodePage => CodePage("windows-1252")!;

    public StoredFile Stored { get; }

    /// <summary>Null for UTF-8, and where a code page is only assumed.</summary>
    public Encoding? Encoding { get; }

    public int Lines { get; private set; } = 1;

    public Finding? Caveat { get; }

    public static Encoding? CodePage(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Array
            .Find(Encoding.GetEncodings(), known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?.GetEncoding();

    /// <param name="fallback">For a file whose <see cref="Encoding"/> is null.</param>
    public StreamReader OpenText(Encoding fallback) => new(Stored.Open(), Encoding ?? fallback, bufferSize: 1 << 16);

    /// <summary>UTF-16 or UTF-32 by the byte-order mark, or else by the zero bytes that Latin letters have in them.</summary>
    private static Encoding? WideEncoding(byte[] start) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <returns>The number of bytes.</returns>
    private long Scan(bool isWide)
    {
        using var stream = Stored.Open();
        var length = 0L;
        var buffer = new byte[Limits.LineBytes + 2];

        // The start of a line that a block cuts is kept at the front of the buffer for the next.
        var kept = 0;
        while (true)
        {
            var filled = kept + stream.ReadAtLeast(buffer.AsSpan(kept), buffer.Length - kept, throwOnEndOfStream: false);
            if (filled == 0)
            {
                return length;
            }

            var whole = filled < buffer.Length ? filled : LengthOfWholeLines(buffer);
            if (whole == 0)
            {
                throw Limits.Exceeded(
                    Stored.File,
                    isWide ? null : Lines,
                    $"A line is longer than {Limits.LineBytes >> 20} MB, the limit. Check that the file is a table."
                );
            }

            var block = buffer.AsSpan(0, whole);
            if (!isWide && _firstLineNotUtf8 is null && !Utf8.IsValid(block))
            {
                Utf8.ToUtf16(block, new char[whole], out var valid, out _, replaceInvalidSequences: false);
                _firstLineNotUtf8 = Lines + LineBreaks(block[..valid]);
            }

            Lines += LineBreaks(block);
            length += whole;
            if (length > Limits.FileBytes || Lines > Limits.Lines)
            {
                throw Limits.FileTooLarge(Stored.File);
            }

            kept = filled - whole;
            buffer.AsSpan(whole, kept).CopyTo(buffer);
        }
    }

    // A carriage return in the last place may have its line feed in the next block.
    private static int LengthOfWholeLines(ReadOnlySpan<byte> block) =>
        Math.Max(block.LastIndexOf((byte)'\n'), block[..^1].LastIndexOf((byte)'\r')) + 1;

    private static int LineBreaks(ReadOnlySpan<byte> block)
    {
        var returns = block.Count((byte)'\r');
        var pairs = returns > 0 ? block.Count("\r\n"u8) : 0;
        return block.Count((byte)'\n') + returns - pairs;
    }
}
