namespace Quadrat.Workflow.Storage;

/// <summary>What a job made, and from what.</summary>
/// <param name="Facts">Everything that its key hashes, by label; kept to say later what changed.</param>
/// <param name="Skipped">Whether its <c>only_if</c> table, or that of a stage which it reads, was empty.</param>
public sealed record Entry(IReadOnlyDictionary<string, string> Facts, IReadOnlyList<StoredTable> Tables, bool Skipped = false)
{
    public StoredTable? Find(string name) => Tables.FirstOrDefault(table => table.Name == name);

    /// <summary>A checksum of all the outputs together.</summary>
    public string Digest() => Checksum.Of(Tables.SelectMany(table => new[] { table.Name, table.Hash }));
}

/// <summary>An output table as the store lists it. Its checksum is also the name of its file.</summary>
public sealed record StoredTable(string Name, string Hash, long Bytes, int Rows, bool InDatabase);
