namespace Quadrat.Cli.Archives;

/// <summary>A hidden folder for one piece of work. It lies beside that work, since a temporary disk may be small.</summary>
internal sealed class ScratchFolder(string parent) : IDisposable
{
    public string Path { get; } =
        Directory.CreateDirectory(System.IO.Path.Combine(parent, $".scratch-{Guid.NewGuid():N}")).FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
