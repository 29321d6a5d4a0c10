using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>
/// Looks for a job's output under the quick key, and only then loads its inputs for the exact one. An output found
/// the slow way is saved under the quick key too, so that a run with nothing to do reads no table.
/// </summary>
internal sealed record CacheLookup(CacheKey Key, Entry? Entry, CacheKey? UnsavedQuickKey)
{
    public static CacheLookup For(JobInputs inputs, FileChecksums files, bool forced = false)
    {
        var quick = CacheKey.Quick(inputs, files);
        if (!forced && inputs.Store.Find(quick.Hash) is { } entry)
        {
            return new CacheLookup(quick, entry, null);
        }

        var readsViews = inputs.Job.Tables.Any(table => table.Input.View is not null);
        var exact = readsViews ? CacheKey.Exact(inputs, files) : quick;
        if (exact.Hash == quick.Hash)
        {
            return new CacheLookup(exact, Entry: null, UnsavedQuickKey: null);
        }

        var found = forced ? null : inputs.Store.Find(exact.Hash);
        return new CacheLookup(exact, found, quick);
    }

    public void Remember(Store store, Entry entry)
    {
        if (UnsavedQuickKey is not null)
        {
            store.Save(UnsavedQuickKey.Hash, entry);
        }
    }
}
