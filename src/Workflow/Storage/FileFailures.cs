namespace Quadrat.Workflow.Storage;

/// <summary>Tells the failures of the file system apart.</summary>
public static class FileFailures
{
    // .NET passes on Unix's error number as it is, and Windows' inside an HRESULT.
    private const int UnixNoSpace = 28;
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int WindowsHandleDiskFull = unchecked((int)0x80070027);
    private const int WindowsSharingViolation = unchecked((int)0x80070020);
    private const int WindowsLockViolation = unchecked((int)0x80070021);

    private static int UnixOverQuota => OperatingSystem.IsMacOS() ? 69 : 122;

    private static int UnixWouldBlock => OperatingSystem.IsMacOS() ? 35 : 11;

    /// <summary>Whether the disk, or the user's share of it, is full.</summary>
    public static bool IsDiskFull(Exception failure) =>
        failure is IOException
        && (failure.HResult is UnixNoSpace or WindowsDiskFull or WindowsHandleDiskFull || failure.HResult == UnixOverQuota);

    /// <summary>Whether another process has the file to itself.</summary>
    internal static bool IsLocked(IOException failure) =>
        failure.HResult is WindowsSharingViolation or WindowsLockViolation || failure.HResult == UnixWouldBlock;

    /// <summary>Whether another program may be the cause. Windows reports an open file as one that may not be changed.</summary>
    public static bool MayPass(Exception failure) =>
        failure is IOException or UnauthorizedAccessException
        && failure is not (FileNotFoundException or DirectoryNotFoundException or PathTooLongException)
        && !IsDiskFull(failure);
}
