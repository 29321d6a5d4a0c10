using System.Collections.Concurrent;
using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Workflow.Storage;

/// <summary>
/// Immutable tables by content hash (<c>objects</c>), entries by cache key (<c>keys</c>), and each job's most recent entry
/// (<c>latest</c>). Every write is an atomic rename, so any number of workers can share it.
/// </summary>
public sealed class Store
{
    public const int Format = 1;

    private const long BytesWorthRemembering = 16 << 20;

    /// <summary>When each large table that this command wrote or checked was last changed, so it is hashed once.</summary>
    private readonly ConcurrentDictionary<string, DateTime> _knownWhole = [];

    public Store(Workspace workspace)
    {
        Folder = workspace.StoreFolder;
        if (File.Exists(FormatPath) && int.TryParse(File.ReadAllText(FormatPath), out var format) && format > Format)
        {
            throw new QuadratException(
                $"{workspace.Relative(Folder)} has format {format}, and this Quadrat reads up to {Format}. Update Quadrat.",
                ExitCode.Usage
            );
        }
    }

    public string Folder { get; }

    internal LatestLargeTable LatestLarge { get; } = new();

    internal string ObjectsFolder => Path.Combine(Folder, "objects");

    internal string KeysFolder => Path.Combine(Folder, "keys");

    internal string LatestFolder => Path.Combine(Folder, "latest");

    private string FormatPath => Path.Combine(Folder, "format");

    /// <summary>Marks the store with its format before the first write.</summary>
    public void Create()
    {
        if (!File.Exists(FormatPath) || File.ReadAllText(FormatPath) != $"{Format}\n")
        {
            AtomicFile.Write(FormatPath, Encoding.ASCII.GetBytes($"{Format}\n"));
        }
    }

    /// <summary>A table that is stored whole already is left alone, since another stage may be reading it.</summary>
    public StoredTable Write(OutputTable output)
    {
        StoredTable? stored = null;
        AtomicFile.Write(ObjectsFolder, stream =>
        {
            var hash = TableFormat.Write(output.Table, stream);
            stored = new StoredTable(output.Name, hash, stream.Position, output.Table.RowCount, output.InDatabase);
            return IsIntact(stored) ? null : ObjectPath(hash);
        });
        Remember(new FileInfo(ObjectPath(stored!.Hash)));
        if (stored.Bytes >= BytesWorthRemembering)
        {
            LatestLarge.Hold(stored.Hash, output.Table);
        }

        return stored;
    }

    /// <exception cref="DamagedStoreException">
    /// The table is gone or altered. It is removed, so that its stage runs again.
    /// </exception>
    public Table Read(StoredTable table)
    {
        if (!IsIntact(table))
        {
            File.Delete(ObjectPath(table.Hash));
            throw new DamagedStoreException(table.Hash);
        }

        if (table.Bytes >= BytesWorthRemembering && LatestLarge.Take(table.Hash) is { } held)
        {
            return held;
        }

        using var stream = new FileStream(
            ObjectPath(table.Hash),
            FileMode.Open,
            FileAccess.Read,
            FileShare.Read | FileShare.Delete,
            1 << 16
        );
        return TableFormat.Read(stream);
    }

    /// <summary>A table of an entry, or an empty one of the right shape where there were no results or findings.</summary>
    public Table? Read(Entry entry, string name) => entry.Find(name) is { } table ? Read(table) : StageOutput.Empty(name);

    public IReadOnlyList<Finding> Findings(Entry entry) => Finding.FromTable(Read(entry, StageOutput.FindingsTable)!);

    /// <summary>The entry under a key, if it and all its tables are whole.</summary>
    public Entry? Find(string key)
    {
        var path = Path.Combine(KeysFolder, key);
        var written = File.GetLastWriteTimeUtc(path);
        var entry = RecordFile.Read<Entry>(path);
        return entry is not null && entry.Tables.All(table => LooksIntact(table, written)) ? entry : null;
    }

    public void Save(string key, Entry entry) => RecordFile.Write(Path.Combine(KeysFolder, key), entry);

    public Entry? Latest(string job) => RecordFile.Read<Entry>(LatestPath(job));

    public void SetLatest(string job, Entry entry)
    {
        var latest = Latest(job);
        var isSame = latest is not null && latest.Facts.SequenceEqual(entry.Facts) && latest.Digest() == entry.Digest();
        if (!isSame)
        {
            RecordFile.Write(LatestPath(job), entry);
        }
    }

    public bool Holds(Entry entry) => entry.Tables.All(table => File.Exists(ObjectPath(table.Hash)));

    internal string LatestPath(string job) => Path.Combine(LatestFolder, Checksum.Of([job]));

    /// <summary>
    /// Tables are written before their entry, so only one that was touched since needs hashing before it is read.
    /// </summary>
    private bool LooksIntact(StoredTable table, DateTime entryWritten)
    {
        var file = new FileInfo(ObjectPath(table.Hash));
        if (!file.Exists || file.Length != table.Bytes)
        {
            return false;
        }

        return file.LastWriteTimeUtc <= entryWritten || IsIntact(table);
    }

    private bool IsIntact(StoredTable table)
    {
        var file = new FileInfo(ObjectPath(table.Hash));
        if (!file.Exists || file.Length != table.Bytes)
        {
            return false;
        }

        var isKnownWhole = _knownWhole.TryGetValue(table.Hash, out var changed) && changed == file.LastWriteTimeUtc;
        if (!isKnownWhole && Checksum.OfFile(file.FullName) != table.Hash)
        {
            return false;
        }

        Remember(file);
        return true;
    }

    private void Remember(FileInfo whole)
    {
        if (whole.Length >= BytesWorthRemembering)
        {
            _knownWhole[whole.Name] = whole.LastWriteTimeUtc;
        }
    }

    private string ObjectPath(string hash) => Path.Combine(ObjectsFolder, hash);
}

/// <summary>A stored table is gone, or no longer has its checksum.</summary>
public sealed class DamagedStoreException(string hash)
    : QuadratException(
        $"The stored table {hash[..12]} is damaged or gone. \"quadrat run\" rebuilds what the current results need."
    )
{
    public string Hash { get; } = hash;
}
