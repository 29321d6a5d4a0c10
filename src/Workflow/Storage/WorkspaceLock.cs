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
        catch (IOException failure) when (IsHeld(failure))
        {
            throw new QuadratException(
                "Another quadrat command is at work in this workspace. Try again when it ends.",
                ExitCode.InUse
            );
        }
    }

    // EWOULDBLOCK on Linux and on macOS; a sharing or lock violation on Windows.
    private static bool IsHeld(IOException failure) => (failure.HResult & 0xFFFF) is 11 or 35 or 32 or 33;
}
