using System.Runtime.InteropServices;
using System.Text;

namespace Quadrat.Ingest.Sheets;

/// <summary>
/// Takes a stream out of the container of an .xls file (Microsoft's [MS-CFB]). The container is cut into sectors, and a table
/// gives the next sector of each. Short streams lie in smaller sectors, inside one stream with a table of its own.
/// </summary>
internal static class CompoundFile
{
    private const int HeaderBytes = 512;
    private const int EntryBytes = 128;
    private const int SmallSectorBytes = 64;

    // Places in the header.
    private const int SectorSizeAt = 30;
    private const int DirectoryAt = 48;
    private const int ShortStreamLimitAt = 56;
    private const int SmallTableAt = 60;
    private const int MoreTableSectorsAt = 68;
    private const int TableSectorsAt = 76;

    // Places in an entry of the directory.
    private const int FirstSectorAt = 116;
    private const int LengthAt = 120;

    /// <returns>The stream of the first of these names that the file has; null if it has none, or is no such container.</returns>
    public static byte[]? Stream(byte[] file, params string[] names)
    {
        if (file is not [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return null;
        }

        var sectorBytes = 1 << BitConverter.ToUInt16(file, SectorSizeAt);
        var sectors = file.Chunk(sectorBytes).Skip(1).ToList();
        var table = Numbers([.. TableSectors(file, sectors).SelectMany(sector => sectors[sector])]);
        byte[] ChainAt(byte[] holder, int place) => Chain(sectors, table, BitConverter.ToInt32(holder, place));

        var directory = ChainAt(file, DirectoryAt).Chunk(EntryBytes).ToList();
        var entry = names.SelectMany(name => directory.Where(entry => HasName(entry, name))).FirstOrDefault();
        if (entry is null)
        {
            return null;
        }

        if (BitConverter.ToInt32(entry, LengthAt) >= BitConverter.ToInt32(file, ShortStreamLimitAt))
        {
            return ChainAt(entry, FirstSectorAt);
        }

        var smallSectors = ChainAt(directory[0], FirstSectorAt).Chunk(SmallSectorBytes).ToList();
        return Chain(smallSectors, Numbers(ChainAt(file, SmallTableAt)), BitConverter.ToInt32(entry, FirstSectorAt));
    }

    /// <summary>The header lists the table's first sectors. Each further list ends with the sector of the next.</summary>
    private static IEnumerable<int> TableSectors(byte[] file, List<byte[]> sectors)
    {
        var listed = Numbers(file[TableSectorsAt..HeaderBytes]).ToList();
        var next = BitConverter.ToInt32(file, MoreTableSectorsAt);
        while (next >= 0 && next < sectors.Count && listed.Count < sectors.Count)
        {
            var list = Numbers(sectors[next]);
            listed.AddRange(list[..^1]);
            next = list[^1];
        }

        return listed.TakeWhile(sector => sector >= 0 && sector < sectors.Count);
    }

    /// <summary>A negative number ends a chain. In a damaged file it may instead lead outside, or in a circle.</summary>
    private static byte[] Chain(List<byte[]> sectors, int[] table, int first)
    {
        using var joined = new MemoryStream();
        var end = Math.Min(sectors.Count, table.Length);
        var sector = first;
        for (var count = 0; count < end && sector >= 0 && sector < end; count++)
        {
            joined.Write(sectors[sector]);
            sector = table[sector];
        }

        return joined.ToArray();
    }

    private static int[] Numbers(byte[] bytes) => MemoryMarshal.Cast<byte, int>(bytes).ToArray();

    private static bool HasName(byte[] entry, string name) =>
        Encoding.Unicode.GetString(entry).StartsWith($"{name}\0", StringComparison.OrdinalIgnoreCase);
}
