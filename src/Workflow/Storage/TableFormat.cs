using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Quadrat.Core.Tables;

namespace Quadrat.Workflow.Storage;

/// <summary>
/// A table's bytes in the store: the counts of columns and rows, then for each column its name, description and type,
/// and its doubles, or its levels and codes. Numbers are little-endian, as on every platform that .NET supports.
/// </summary>
public static class TableFormat
{
    private const int Chunk = 1 << 13;

    /// <summary>Writes a table and returns the checksum of the bytes written.</summary>
    public static string Write(Table table, Stream stream)
    {
        using var hash = SHA256.Create();
        using (var hashing = new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true))
        using (var writer = new BinaryWriter(new BufferedStream(hashing, 1 << 16), Encoding.UTF8))
        {
            writer.Write(table.Columns.Count);
            writer.Write(table.RowCount);
            foreach (var column in table.Columns)
            {
                Write(column, writer);
            }
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    public static Table Read(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var columns = reader.ReadInt32();
        var rows = reader.ReadInt32();
        return new Table([.. Enumerable.Range(0, columns).Select(_ => ReadColumn(reader, rows))]);
    }

    private static void Write(Column column, BinaryWriter writer)
    {
        writer.Write(column.Name);
        writer.Write(column.Description);
        writer.Write((byte)column.Type);
        if (column is TextColumn texts)
        {
            writer.Write(texts.Levels.Count);
            foreach (var level in texts.Levels)
            {
                writer.Write(level);
            }
        }

        Span<double> tidied = stackalloc double[Chunk];
        for (var start = 0; start < column.Length; start += Chunk)
        {
            var count = Math.Min(Chunk, column.Length - start);
            if (column is NumberColumn numbers)
            {
                var values = WithOneNaN(numbers.Values.Slice(start, count), tidied);
                writer.Write(MemoryMarshal.AsBytes(values));
            }
            else
            {
                var codes = ((TextColumn)column).Codes.Slice(start, count);
                writer.Write(MemoryMarshal.AsBytes(codes));
            }
        }
    }

    /// <summary>NaN has many bit patterns, and equal tables must have equal checksums.</summary>
    private static Span<double> WithOneNaN(ReadOnlySpan<double> values, Span<double> buffer)
    {
        for (var i = 0; i < values.Length; i++)
        {
            buffer[i] = double.IsNaN(values[i]) ? double.NaN : values[i];
        }

        return buffer[..values.Length];
    }

    private static Column ReadColumn(BinaryReader reader, int rows)
    {
        var name = reader.ReadString();
        var description = reader.ReadString();
        var type = (ColumnType)reader.ReadByte();
        if (type != ColumnType.Text)
        {
            return new NumberColumn(name, ReadArray<double>(reader, rows), type == ColumnType.Integer)
            {
                Description = description,
            };
        }

        var levels = Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString()).ToArray();
        return new TextColumn(name, ReadArray<int>(reader, rows), levels) { Description = description };
    }

    private static T[] ReadArray<T>(BinaryReader reader, int count)
        where T : struct
    {
        var values = GC.AllocateUninitializedArray<T>(count);
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
