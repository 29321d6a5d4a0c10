using System.Text;
using CsvHelper;

namespace Quadrat.Ingest.Sheets;

/// <summary>One line of a text file, read apart from the lines around it.</summary>
/// <param name="HasOpenQuote">Whether this is the line whose quote took in the others.</param>
internal sealed record LoneLine(int Line, List<byte[]> Cells, bool HasOpenQuote);

/// <summary>Gives back the rows that a stray quote, such as a ditto mark, has joined into one cell.</summary>
internal static class SwallowedLines
{
    /// <summary>Latin-1 has a character for each byte, so the text's own encoding passes through it unharmed.</summary>
    private static readonly Encoding Bytes = Encoding.Latin1;

    /// <returns>None if most of the lines do not look like rows.</returns>
    public static List<LoneLine> In(ReadOnlySpan<byte> record, int firstLine, char separator)
    {
        var lines = Bytes.GetString(record).Replace("\r\n", "\n").TrimEnd('\r', '\n').Split('\r', '\n');
        var separators = lines[0].AsSpan().Count(separator);
        var likeRows = lines.Skip(1).Count(line => line.AsSpan().Count(separator) >= separators);
        if (2 * likeRows < lines.Length - 1)
        {
            return [];
        }

        return [.. lines.Select((line, index) => new LoneLine(firstLine + index, Cells(line, separator), index == 0))];
    }

    private static List<byte[]> Cells(string line, char separator)
    {
        var pieces = line.Split(separator);
        var hasOpenQuote = line.AsSpan().Count('"') % 2 == 1 && pieces.Any(piece => piece.TrimStart().StartsWith('"'));
        if (hasOpenQuote || !line.Contains('"'))
        {
            return [.. pieces.Select(piece => Bytes.GetBytes(piece))];
        }

        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
        };
        using var reader = CsvReader.Create(new MemoryStream(Bytes.GetBytes(line)), options);
        reader.Read();
        return [.. Enumerable.Range(0, reader.FieldCount).Select(position => reader.GetSpan(position).ToArray())];
    }
}
