namespace Quadrat.Workflow.Storage;

internal static class FolderListing
{
    /// <summary>The depth is bounded because a link can lead back to its own folder.</summary>
    private static readonly EnumerationOptions Everything = new()
    {
        RecurseSubdirectories = true,
        MaxRecursionDepth = 12,
        AttributesToSkip = 0,
    };

    /// <summary>Every file under a folder, hidden ones too; none if there is no such folder.</summary>
    public static IEnumerable<FileInfo> Files(string folder) =>
        Directory.Exists(folder) ? new DirectoryInfo(folder).EnumerateFiles("*", Everything) : [];

    /// <summary>A checksum of the files' names, sizes and times, for noticing a change without reading them.</summary>
    public static string SizesAndTimes(IEnumerable<FileInfo> files) =>
        Checksum.Of(
            files
                .Where(file => file.Exists)
                .Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}")
                .Order(StringComparer.Ordinal)
        );
}
