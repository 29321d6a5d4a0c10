using System.Buffers;
using System.Text.Unicode;
using CsvHelper;
using Quadrat.Core.Problems;

namespace Quadrat.Ingest.Sheets;

/// <summary>A text file read with one separator. A quote inside a cell, such as an inch mark, stays as it is.</summary>
internal sealed class DelimitedSheet(TextFile text, char separator) : Sheet(text.Stored.File)
{
    private readonly CsvReader _reader = CsvReader.Create(
        text.Stored.Open(),
        new CsvReaderOptions
        {
            Separator = separator,
            Encoding = text.Encoding,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = Limits.LineBytes,
        }
    );

    private readonly Queue<LoneLine> _swallowed = [];
    private readonly PlainLine _plainLine = new(separator);
    private bool _isPlain;
    private LoneLine? _loneLine;
    private bool _hasRunawayQuote;
    private char[] _cell = [];

    public override int MostRows => text.Lines;

    public override char? Separator => separator;

    public override string? Name => text.Stored.Member;

    public override Finding? Caveat => text.Caveat;

    public override bool HasRunawayQuote => _hasRunawayQuote;

    public override bool HasOpenQuote => _loneLine is { HasOpenQuote: true };

    public override bool Read()
    {
        _loneLine = null;
        if (_swallowed.Count == 0)
        {
            var hasRow = ReadRecord();
            _isPlain = hasRow && _plainLine.TryRead(_reader.RawRecord) && _plainLine.Width == Width;
            _hasRunawayQuote = hasRow && !_isPlain && RecordRunsAway();
            if (!_hasRunawayQuote)
            {
                return hasRow;
            }

            SwallowedLines.In(_reader.RawRecord, Line, separator).ForEach(_swallowed.Enqueue);
        }

        if (_swallowed.TryDequeue(out _loneLine))
        {
            _hasRunawayQuote = false;
            Line = _loneLine.Line;
            Width = _loneLine.Cells.Count;
        }

        return true;
    }

    /// <summary>A cell may rightly hold line breaks, but hardly a whole row's worth of separators as well.</summary>
    private bool RecordRunsAway() =>
        _reader.RawRecord.ContainsAny("\r\n"u8)
        && (_reader.RawRecord.Count((byte)'"') % 2 == 1 || (Width > 2 && Cells().Any(HoldsARow)));

    private bool ReadRecord()
    {
        try
        {
            var hasRow = _reader.Read();
            Line = hasRow ? (int)_reader.LineNumber : Line;
            Width = hasRow ? _reader.FieldCount : 0;
            return hasRow;
        }
        catch (CsvFormatException)
        {
            throw Limits.Exceeded(
                File,
                Line + 1,
                $"A row is longer than {Limits.LineBytes >> 20} MB, the limit. Look for a quote (\") that is never closed."
            );
        }
    }

    public override void Dispose() => _reader.Dispose();

    protected override ReadOnlySpan<char> Cell(int position) => _isPlain ? _plainLine[position] : DecodeCell(position);

    private ReadOnlySpan<char> DecodeCell(int position)
    {
        var bytes = _loneLine is null ? _reader.GetSpan(position) : _loneLine.Cells[position];
        if (bytes.Length > _cell.Length)
        {
            _cell = new char[2 * bytes.Length];
        }

        // Most cells are a few ASCII letters, for which a general decoder's set-up costs more than the copy.
        var cell = _cell.AsSpan(0, bytes.Length);
        var bits = 0;
        for (var i = 0; i < cell.Length; i++)
        {
            var character = (char)bytes[i];
            cell[i] = character;
            bits |= character;
        }

        return char.IsAscii((char)bits) ? cell : Decode(bytes);
    }

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> bytes)
    {
        var isUtf8 = Utf8.ToUtf16(bytes, _cell, out _, out var length, replaceInvalidSequences: false) == OperationStatus.Done;
        return _cell.AsSpan(0, isUtf8 ? length : TextFile.AssumedCodePage.GetChars(bytes, _cell));
    }

    private bool HoldsARow(string cell) => cell.AsSpan().Count(separator) >= Width - 1;
}
