namespace Quadrat.Workflow.Storage;

/// <summary>Lists the files under a folder, through links as well.</summary>
public static class FolderListing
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
        Checksum.Of(files.Where(file => file.Exists).Select(Describe).Order(StringComparer.Ordinal));

    /// <summary>A link's own size and time say nothing of the file that it leads to.</summary>
    private static string Describe(FileInfo file)
    {
        try
        {
            var target = file.Attributes.HasFlag(FileAttributes.ReparsePoint)
                ? file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file
                : file;
            return $"{file.FullName} {target.FullName} {target.Length} {target.LastWriteTimeUtc.Ticks}";
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return $"{file.FullName} leads nowhere";
        }
    }
}
