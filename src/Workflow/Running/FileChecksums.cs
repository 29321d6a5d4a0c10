using System.Collections.Concurrent;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>Each input file's checksum as first seen by this command. Content alone decides; timestamps never do.</summary>
public sealed class FileChecksums
{
    private readonly ConcurrentDictionary<string, string> _seen = [];

    public string Of(InputFile file) => _seen.GetOrAdd(file.FullPath, _ => Now(file) ?? throw Changed(file));

    /// <exception cref="IOException">The file cannot be read.</exception>
    public string Of(FileInfo file) => _seen.GetOrAdd(file.FullName, Checksum.OfFile);

    /// <summary>
    /// Takes the checksums of a folder's files now. A kind may read a file while planning and run much later, and an edit in
    /// between must not file the old text's output under the new text's key.
    /// </summary>
    public void NoteAllUnder(string folder)
    {
        foreach (var file in FolderListing.Files(folder))
        {
            try
            {
                Of(file);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // A stage that needs the file says what is wrong with it.
            }
        }
    }

    /// <summary>Refuses output that may have been made from other bytes than its key says.</summary>
    public void EnsureUnchanged(IEnumerable<InputFile> files)
    {
        if (files.FirstOrDefault(file => Now(file) != Of(file)) is { } changed)
        {
            throw Changed(changed);
        }
    }

    private static string? Now(InputFile file) => File.Exists(file.FullPath) ? Checksum.OfFile(file.FullPath) : null;

    private static QuadratException Changed(InputFile file) =>
        new($"{file.Path} changed during the run, so nothing was kept from it. Run again when it is complete.");
}
