namespace Quadrat.Workflow.Storage;

/// <summary>Tells the failures of the file system apart.</summary>
public static class FileFailures
{
    /// <summary>ENOSPC and EDQUOT on Unix, and the two disk-full codes of Windows.</summary>
    public static bool IsDiskFull(Exception failure) =>
        failure is IOException && (failure.HResult & 0xFFFF) is 28 or 122 or 39 or 112;

    /// <summary>Whether another program may be the cause. Windows reports an open file as one that may not be changed.</summary>
    public static bool MayPass(Exception failure) =>
        failure is IOException or UnauthorizedAccessException
        && failure is not (FileNotFoundException or DirectoryNotFoundException or PathTooLongException)
        && !IsDiskFull(failure);
}
