using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.History;

/// <summary>The columns that identify a source's rows, and the one that says to which period a row belongs.</summary>
public sealed record SourceIdentity(IReadOnlyList<string> Key, string? Period)
{
    /// <summary>The table (column, role) by which a source names them.</summary>
    private const string Table = "identity";

    /// <summary>Null for a stage that is not a source.</summary>
    public static SourceIdentity? Of(Store store, Entry? entry)
    {
        if (entry?.Find(Table) is not { } stored)
        {
            return null;
        }

        var identity = store.Read(stored);
        var roles = identity.Texts("role").Zip(identity.Texts("column")).ToLookup(pair => pair.First, pair => pair.Second!);
        return new SourceIdentity([.. roles["key"]], roles["period"].FirstOrDefault());
    }
}
