namespace Quadrat.Workflow.Storage;

/// <summary>Writes beside the target and renames, so that a kill or a full disk leaves the old file or the new one.</summary>
public static class AtomicFile
{
    public const string TemporarySuffix = ".partial";

    private const int RenameAttempts = 7;
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(15);

    public static void Write(string path, byte[] bytes)
    {
        var folder = Path.GetDirectoryName(path)!;
        Write(folder, stream =>
        {
            stream.Write(bytes);
            return path;
        });
    }

    /// <param name="write">Writes the content and returns the path that it should have, or null to discard it.</param>
    public static void Write(string folder, Func<Stream, string?> write)
    {
        Directory.CreateDirectory(folder);
        var temporary = Path.Combine(folder, $".{Guid.NewGuid():N}{TemporarySuffix}");
        try
        {
            string? path;
            using (var stream = File.Create(temporary))
            {
                path = write(stream);
            }

            if (path is not null)
            {
                Rename(temporary, path);
            }
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>
    /// Tries for about a second. Windows refuses while anything has either file open, as a virus scanner briefly does.
    /// </summary>
    public static void Rename(string from, string to)
    {
        var pause = FirstPause;
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(from, to, overwrite: true);
                return;
            }
            catch (Exception failure) when (attempt < RenameAttempts && FileFailures.MayPass(failure))
            {
                Thread.Sleep(pause);
                pause *= 2;
            }
        }
    }

    /// <summary>Removes what killed writers left behind. Call it only while no writer can be at work in the folder.</summary>
    public static void RemoveLeftovers(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return;
        }

        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        foreach (var path in Directory.GetFiles(folder, $".*{TemporarySuffix}", everywhere))
        {
            File.Delete(path);
        }
    }
}
