using Quadrat.Workflow;

namespace Quadrat.Support;

/// <summary>A folder that is deleted with its content. Its name has a space and an accent, as users' folders do.</summary>
public class TemporaryFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("quadrat é ").FullName;

    public Workspace Workspace => new(Root);

    public string PathOf(string name) => Path.GetFullPath(name, Root);

    public string Read(string name) => File.ReadAllText(PathOf(name));

    public void Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public void Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllBytes(PathOf(name), bytes);
    }

    public void CopyFrom(string folder, string into = "")
    {
        foreach (var file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
        {
            Write(Path.Combine(into, Path.GetRelativePath(folder, file)), File.ReadAllBytes(file));
        }
    }

    /// <summary>Replaces text that must be in the file.</summary>
    public void Edit(string name, string oldText, string newText)
    {
        Xunit.Assert.Contains(oldText, Read(name), StringComparison.Ordinal);
        Write(name, Read(name).Replace(oldText, newText));
    }

    public void Dispose()
    {
        if (Directory.Exists(Root))
        {
            Directory.Delete(Root, recursive: true);
        }

        GC.SuppressFinalize(this);
    }
}
