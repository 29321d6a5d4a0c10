using Quadrat.Core.Problems;

namespace Quadrat.Workflow.Storage;

/// <summary>Keeps a second writer out of a workspace. The system releases it however its process ends.</summary>
public static class WorkspaceLock
{
    public static IDisposable Acquire(Workspace workspace)
    {
        Directory.CreateDirectory(workspace.DerivedFolder);
        var path = Path.Combine(workspace.DerivedFolder, "lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException failure) when (FileFailures.IsLocked(failure))
        {
            throw new QuadratException(
                "Another quadrat command is at work in this workspace. Try again when it ends.",
                ExitCode.InUse
            );
        }
    }
}
