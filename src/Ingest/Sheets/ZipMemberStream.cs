using System.IO.Compression;
using Quadrat.Core.Stages;

namespace Quadrat.Ingest.Sheets;

/// <summary>Reads one file of a zip archive, and closes the archive with it.</summary>
internal sealed class ZipMemberStream(InputFile file, string member) : Stream
{
    private readonly ZipArchive _archive = new(file.OpenRead(), ZipArchiveMode.Read);
    private Stream? _member;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        _member ??= _archive.GetEntry(member)?.Open() ?? throw new InvalidDataException();
        return _member.Read(buffer);
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _member?.Dispose();
        _archive.Dispose();
        base.Dispose(disposing);
    }
}
