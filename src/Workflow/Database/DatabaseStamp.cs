using System.Text;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Database;

/// <summary>
/// A note beside the database of how the last run left it, by which a later change is noticed without opening it.
/// </summary>
internal sealed class DatabaseStamp(string databasePath)
{
    /// <summary>
    /// SQLite's header counts the transactions that changed the file (sqlite.org/fileformat.html, section 1.3).
    /// </summary>
    private const int HeaderBytes = 100;

    /// <summary>This byte of the header is 2 when changes go to a write-ahead log, and the count is no longer kept.</summary>
    private const int JournalModeByte = 18;

    private string StampPath => databasePath + ".stamp";

    /// <summary>Whether no program has changed the tables. A copy of the file passes.</summary>
    public bool IsUnedited => Read() is { } stamp && File.Exists(databasePath) && stamp.Header == HeaderNow();

    /// <summary>False without a stamp, when nothing is known either way.</summary>
    public bool ShowsAnEdit => Content is not null && !IsUnedited;

    /// <summary>Whether this is the very file that was written, so that it needs no check for damage.</summary>
    public bool IsUntouched => Read()?.SizeAndTime == SizeAndTime(databasePath);

    /// <summary>A digest of what was published.</summary>
    public string? Content => Read()?.Content;

    public void Write(string content) =>
        AtomicFile.Write(StampPath, Encoding.ASCII.GetBytes($"{SizeAndTime(databasePath)}\n{content}\n{HeaderNow()}\n"));

    private static string SizeAndTime(string path)
    {
        var file = new FileInfo(path);
        return file is { Exists: true, Length: > 0 } ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}" : "none";
    }

    private Lines? Read()
    {
        var lines = File.Exists(StampPath) ? File.ReadAllLines(StampPath) : [];
        return lines.Length == 3 ? new Lines(lines[0], lines[1], lines[2]) : null;
    }

    private string HeaderNow()
    {
        var header = new byte[HeaderBytes];
        try
        {
            using var file = File.OpenHandle(databasePath, share: FileShare.ReadWrite | FileShare.Delete);
            RandomAccess.Read(file, header, fileOffset: 0);
        }
        catch (IOException failure) when (FileFailures.MayPass(failure))
        {
            return SizeAndTime(databasePath);
        }

        var hasLog = header[JournalModeByte] == 2;
        return hasLog ? $"{SizeAndTime(databasePath)} {SizeAndTime(databasePath + "-wal")}" : Checksum.Of(header);
    }

    /// <summary>The three lines of the stamp's file.</summary>
    private sealed record Lines(string SizeAndTime, string Content, string Header);
}
