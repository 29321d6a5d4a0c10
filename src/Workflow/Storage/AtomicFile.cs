namespace Quadrat.Workflow.Storage;

/// <summary>Writes beside the target and renames, so that a kill or a full disk leaves the old file or the new one.</summary>
public static class AtomicFile
{
    public const string TemporarySuffix = ".partial";

    public static void Write(string path, byte[] bytes) => Write(Path.GetDirectoryName(path)!, stream =>
        {
            stream.Write(bytes);
            return path;
        });

    /// <param name="write">Writes the content and returns the path that it should have.</param>
    public static void Write(string folder, Func<Stream, string> write)
    {
        Directory.CreateDirectory(folder);
        var temporary = Path.Combine(folder, $".{Guid.NewGuid():N}{TemporarySuffix}");
        try
        {
            string path;
            using (var stream = File.Create(temporary))
            {
                path = write(stream);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Removes what killed writers left behind. Call it only while no writer can be at work in the folder.</summary>
    public static void RemoveLeftovers(string folder)
    {
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (var path in Directory.Exists(folder) ? Directory.GetFiles(folder, $".*{TemporarySuffix}", everywhere) : [])
        {
            File.Delete(path);
        }
    }
}
