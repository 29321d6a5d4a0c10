using System.Text;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Publishing;

/// <summary>
/// One change to an <see cref="OutputFolder"/>. New files are all written beside their targets before any takes its place,
/// so a full disk leaves the old ones whole. A file that another program holds open stops only itself.
/// </summary>
internal sealed class FolderUpdate(OutputFolder folder) : IDisposable
{
    private readonly List<WrittenFile> _added = [];
    private readonly List<string> _waiting = [];
    private readonly List<string> _removed = [];
    private readonly List<string> _held = [];

    public IEnumerable<string> Names => _added.Select(file => file.Name);

    /// <summary>What to tell the user of a file that a commit returned.</summary>
    public static string HeldMessage(string file) =>
        $"{file} is out of date and could not be replaced. Close the program that has it open, then run the command again.";

    public void Add(string name, string text) => Add(name, Encoding.UTF8.GetBytes(text));

    public void Add(string name, byte[] bytes)
    {
        var file = new WrittenFile(name, Checksum.Of(bytes));
        _added.Add(file);
        if (!folder.Holds(file))
        {
            WriteWaiting(name, stream => stream.Write(bytes));
        }
    }

    /// <summary>Adds a file that may be too large to hold in memory.</summary>
    public WrittenFile Add(string name, Action<Stream> write)
    {
        WriteWaiting(name, write);
        var file = new WrittenFile(name, Checksum.OfFile(WaitingPath(name)));
        _added.Add(file);
        if (folder.Holds(file))
        {
            File.Delete(WaitingPath(name));
            _waiting.Remove(name);
        }

        return file;
    }

    /// <summary>Deletes a file whose name only Quadrat uses, whatever it holds.</summary>
    public void Remove(string name) => _removed.Add(name);

    /// <summary>Puts the added files in place.</summary>
    /// <param name="replacesAll">Also delete every other file that Quadrat wrote here, unless the user has edited it.</param>
    /// <returns>The full paths of the files that could not be replaced or deleted.</returns>
    public IReadOnlyList<string> Commit(bool replacesAll)
    {
        var before = folder.ReadList();
        if (_waiting.Count > 0)
        {
            folder.WriteList(before.Concat(_added));
        }

        foreach (var name in _waiting)
        {
            Change(name, () => AtomicFile.Rename(WaitingPath(name), folder.PathOf(name)));
        }

        var others = before.Select(file => file.Name).Except(Names).ToList();
        var outdated = others.Where(name => replacesAll && !IsEdited(name, before));
        foreach (var name in outdated.Union(_removed).Where(folder.Has).ToList())
        {
            Change(name, () => Delete(name));
        }

        var untouched = replacesAll ? _held : [.. _held, .. others.Except(_removed)];
        var placed = _added.Where(file => !_held.Contains(file.Name));
        folder.WriteList(before.Where(file => untouched.Contains(file.Name)).Concat(placed));
        return [.. _held.Select(folder.PathOf)];
    }

    public void Dispose()
    {
        if (_waiting.Count > 0)
        {
            AtomicFile.RemoveLeftovers(folder.Root);
        }
    }

    private bool IsEdited(string name, List<WrittenFile> written) =>
        folder.ChecksumOf(name) is { } checksum && !written.Contains(new WrittenFile(name, checksum));

    private void WriteWaiting(string name, Action<Stream> write)
    {
        _waiting.Add(name);
        Directory.CreateDirectory(Path.GetDirectoryName(folder.PathOf(name))!);
        using var stream = File.Create(WaitingPath(name));
        write(stream);
    }

    private void Delete(string name)
    {
        File.Delete(folder.PathOf(name));
        foreach (var parent in new[] { Path.GetDirectoryName(folder.PathOf(name))!, folder.Root })
        {
            if (Directory.Exists(parent) && !Directory.EnumerateFileSystemEntries(parent).Any())
            {
                Directory.Delete(parent);
            }
        }
    }

    private void Change(string name, Action change)
    {
        // Unix would let a locked file be replaced, but the program that holds it would then save the old numbers over the new.
        if (folder.Has(name) && folder.ChecksumOf(name) is null)
        {
            _held.Add(name);
            return;
        }

        try
        {
            change();
        }
        catch (Exception failure) when (FileFailures.MayPass(failure))
        {
            _held.Add(name);
        }
    }

    private string WaitingPath(string name)
    {
        var target = folder.PathOf(name);
        return Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetFileName(target)}{AtomicFile.TemporarySuffix}");
    }
}
