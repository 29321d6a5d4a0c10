using System.Buffers;
using System.Numerics;
using System.Runtime.Intrinsics;
using System.Text;

namespace Quadrat.Ingest.Sheets;

/// <summary>
/// The cells of a line of ASCII with no quotes, as nearly all lines of a large file are. It is decoded in one piece, which costs
/// far less than decoding its short cells one by one.
/// </summary>
internal sealed class PlainLine(char separator)
{
    private const int Block = 16;

    private char[] _text = [];
    private byte[] _bytes = [];

    /// <summary>Where each cell starts, and then where one more would.</summary>
    private int[] _starts = [];

    public int Width { get; private set; }

    public ReadOnlySpan<char> this[int position] =>
        _text.AsSpan(_starts[position], _starts[position + 1] - 1 - _starts[position]);

    /// <returns>False if the line is not plain.</returns>
    public bool TryRead(ReadOnlySpan<byte> line)
    {
        if (line.Length + Block > _bytes.Length)
        {
            _bytes = new byte[2 * (line.Length + Block)];
            _text = new char[_bytes.Length];
            _starts = new int[_bytes.Length];
        }

        if (line.Contains((byte)'"') || Ascii.ToUtf16(line, _text, out _) != OperationStatus.Done)
        {
            return false;
        }

        // The copy is padded with zeros, so that its last block is whole.
        line.CopyTo(_bytes);
        Vector128<byte>.Zero.CopyTo(_bytes.AsSpan(line.Length));
        var separators = Vector128.Create((byte)separator);
        var cells = 1;
        for (var start = 0; start < line.Length; start += Block)
        {
            // A bit for each separator in the block.
            var found = Vector128.Equals(Vector128.Create(_bytes, start), separators).ExtractMostSignificantBits();
            while (found != 0)
            {
                _starts[cells++] = start + BitOperations.TrailingZeroCount(found) + 1;
                found &= found - 1;
            }
        }

        _starts[cells] = line.Length + 1;
        Width = cells;
        return true;
    }
}
