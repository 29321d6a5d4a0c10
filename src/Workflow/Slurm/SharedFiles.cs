using System.Diagnostics;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Slurm;

/// <summary>Waits for files that another machine wrote, since a network folder can show them a minute late.</summary>
internal sealed class SharedFiles(Store store, TimeSpan limit)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.5);

    /// <returns>Whether the files arrived within the limit.</returns>
    public async Task<bool> WaitAsync(JobFolder folder, Func<bool> haveArrived, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        while (!haveArrived())
        {
            if (waited.Elapsed >= limit)
            {
                return false;
            }

            await Task.Delay(Interval, cancellation);
            Refresh(folder.Path);
            Refresh(store.ObjectsFolder);
        }

        return true;
    }

    // An NFS client remembers that a file was absent until the folder is opened again.
    private static void Refresh(string folder)
    {
        if (Directory.Exists(folder))
        {
            _ = Directory.EnumerateFileSystemEntries(folder).Any();
        }
    }
}
