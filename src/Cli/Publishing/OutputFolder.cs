using System.Text;
using Quadrat.Workflow;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Publishing;

/// <summary>A file that Quadrat wrote, by its path inside its folder.</summary>
internal sealed record WrittenFile(string Name, string Sha256);

/// <summary>
/// A report's or an export's folder, which users may add to. A hidden list beside it says which files are Quadrat's,
/// so that only those are ever deleted. <see cref="FolderUpdate"/> changes it.
/// </summary>
internal sealed class OutputFolder(string path)
{
    private const string ListSuffix = ".quadrat-files";

    public string Root => path;

    /// <summary>Stands in for the list where there is none, as in a folder that an earlier release wrote.</summary>
    public Func<IEnumerable<WrittenFile>> Unlisted { get; init; } = () => [];

    private string ListPath => Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}{ListSuffix}");

    /// <summary>The names of the folders directly under a parent.</summary>
    public static IEnumerable<string> NamesUnder(string parent) =>
        Directory.Exists(parent)
            ? Directory.GetDirectories(parent).Select(folder => Path.GetFileName(folder)).Order(StringComparer.Ordinal)
            : [];

    public string PathOf(string name) =>
        Workspace.Inside(path, name) ?? throw new InvalidOperationException($"The file {name} would lie outside its folder.");

    public bool Has(string name) => File.Exists(PathOf(name));

    /// <summary>Null if the file is absent, or another program keeps it from being read.</summary>
    public string? ReadText(string name) => IfReadable(name, ReadWhileOpenElsewhere);

    /// <inheritdoc cref="ReadText"/>
    public string? ChecksumOf(string name) => IfReadable(name, Checksum.OfFile);

    /// <summary>Whether the file has this content. For one that cannot be read just now, the list answers.</summary>
    public bool Holds(WrittenFile file) =>
        ChecksumOf(file.Name) is { } checksum
            ? checksum == file.Sha256
            : Has(file.Name) && ReadList().Where(listed => listed.Name == file.Name).SequenceEqual([file]);

    /// <summary>A name is listed twice while it is being replaced, so that either version counts after a kill.</summary>
    public List<WrittenFile> ReadList()
    {
        var files = File.Exists(ListPath) ? Listed() : Unlisted();
        return [.. files.Where(file => Workspace.Inside(path, file.Name) is not null)];
    }

    public void WriteList(IEnumerable<WrittenFile> files)
    {
        var lines = files.Distinct().OrderBy(file => file.Name, StringComparer.Ordinal);
        var text = string.Concat(lines.Select(file => $"{file.Sha256}  {file.Name}\n"));
        if (text.Length == 0)
        {
            File.Delete(ListPath);
        }
        else if (!File.Exists(ListPath) || File.ReadAllText(ListPath) != text)
        {
            AtomicFile.Write(ListPath, Encoding.UTF8.GetBytes(text));
        }
    }

    private static string ReadWhileOpenElsewhere(string file)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    private IEnumerable<WrittenFile> Listed() =>
        from line in File.ReadAllLines(ListPath)
        let parts = line.Split("  ", 2)
        where parts.Length == 2
        select new WrittenFile(parts[1], parts[0]);

    private string? IfReadable(string name, Func<string, string> read)
    {
        try
        {
            return Has(name) ? read(PathOf(name)) : null;
        }
        catch (Exception failure) when (FileFailures.MayPass(failure))
        {
            return null;
        }
    }
}
