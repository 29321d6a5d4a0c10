using System.Buffers.Binary;
using System.IO.Compression;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sheets;

/// <summary>The bytes of a raw file, or of one file inside it if it is compressed with gzip or zip.</summary>
/// <param name="Member">The file's name inside an archive that holds several; otherwise null.</param>
/// <param name="Open">Gives the unpacked bytes from their start. The stream may be unable to seek.</param>
internal sealed record StoredFile(InputFile File, string? Member, Func<Stream> Open)
{
    /// <summary>The unpacked length that a gzip file records at its end, which counts only up to 2^32.</summary>
    public uint? RecordedLength { get; private init; }

    /// <summary>What a raw file holds. The content decides, since people rename files.</summary>
    public static IReadOnlyList<StoredFile> In(InputFile file)
    {
        using var stream = file.OpenRead();
        if (stream.Length > Limits.FileBytes)
        {
            throw Limits.FileTooLarge(file);
        }

        var plain = new StoredFile(file, null, file.OpenRead);
        return plain.Start(4) switch
        {
            [0x1F, 0x8B, _, _] => [Gzipped(file, stream)],
            [0x50, 0x4B, 0x03, 0x04] => plain.Guarded(() => Zipped(plain, stream)),
            _ => [plain],
        };
    }

    /// <summary>The first bytes, or all of them if there are fewer.</summary>
    public byte[] Start(int length) =>
        Guarded(() =>
        {
            using var stream = Open();
            var start = new byte[length];
            return start[..stream.ReadAtLeast(start, length, throwOnEndOfStream: false)];
        });

    /// <summary>A workbook's reader jumps about in it, so a compressed workbook is unpacked into memory.</summary>
    public Stream OpenSeekable()
    {
        var stream = Open();
        if (stream.CanSeek)
        {
            return stream;
        }

        using (stream)
        {
            var copy = new MemoryStream();
            var block = new byte[1 << 16];
            for (var length = stream.Read(block); length > 0; length = stream.Read(block))
            {
                if (copy.Length + length > Limits.UnpackedWorkbookBytes)
                {
                    throw Limits.WorkbookTooLarge(File);
                }

                copy.Write(block, 0, length);
            }

            copy.Position = 0;
            return copy;
        }
    }

    /// <summary>Turns a failure to unpack into an error about the file.</summary>
    public T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    public BadDataException Damaged() =>
        new("unreadable file", "The file is damaged, cut short or locked by a password. Copy or save it again.", File.Path);

    private static StoredFile Gzipped(InputFile file, FileStream stream)
    {
        var end = new byte[sizeof(uint)];
        stream.Seek(-end.Length, SeekOrigin.End);
        stream.ReadExactly(end);
        return new StoredFile(file, null, () => new GZipStream(file.OpenRead(), CompressionMode.Decompress))
        {
            RecordedLength = BinaryPrimitives.ReadUInt32LittleEndian(end),
        };
    }

    private static List<StoredFile> Zipped(StoredFile plain, FileStream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (WorkbookPackage.IsWorkbook(archive))
        {
            return [plain];
        }

        var members = archive.Entries.Where(IsUsersFile).OrderBy(entry => entry.FullName, StringComparer.Ordinal).ToList();
        if (members.Count > 1)
        {
            members.RemoveAll(entry => !TableExtensions.AreOn(entry.Name));
        }

        if (members.Count == 0)
        {
            const string Message = "The archive holds no table. Put a .csv or .xlsx file in it, or unpack it.";
            throw new BadDataException("unreadable file", Message, plain.File.Path);
        }

        if (members.Sum(entry => (double)entry.Length) > Limits.FileBytes)
        {
            throw Limits.FileTooLarge(plain.File);
        }

        var names = members.ConvertAll(entry => entry.FullName);
        return names.ConvertAll(name => new StoredFile(plain.File, names.Count > 1 ? name : null, () =>
            new ZipMemberStream(plain.File, name)
        ));
    }

    // Folders have no name of their own, and macOS adds hidden files to every archive.
    private static bool IsUsersFile(ZipArchiveEntry entry) => entry.Name is [not ('.' or '~'), ..];
}
