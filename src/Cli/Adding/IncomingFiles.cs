using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Workflow;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Adding;

/// <summary>
/// The user's files on their way into a pipeline's raw folder. They are read where they lie until all is known to be well.
/// </summary>
internal sealed class IncomingFiles
{
    private readonly string _folder;

    public IncomingFiles(Workspace workspace, string pipeline, IEnumerable<string> paths)
    {
        _folder = workspace.RawFolder(pipeline);
        Files = [.. paths.Select(Locate).DistinctBy(file => file.FullPath)];
        var byName = Files.GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase);
        if (byName.FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new PipelineException(
                $"{string.Join(" and ", twins.Select(file => file.Path))} have the same name. Rename one."
            );
        }

        if (Files.FirstOrDefault(WouldOverwrite) is { } other)
        {
            throw new PipelineException(
                $"{workspace.Relative(Target(other))} exists with other content, and raw files are never overwritten. "
                    + "Give the new file another name."
            );
        }
    }

    public IReadOnlyList<InputFile> Files { get; }

    public void CopyIn()
    {
        foreach (var file in Files.Where(file => !IsPresent(file)))
        {
            CarryLabel(file);
            AtomicFile.Write(_folder, copy =>
            {
                using var original = file.OpenRead();
                original.CopyTo(copy);
                return Target(file);
            });
        }
    }

    private InputFile Locate(string path)
    {
        if (!File.Exists(path))
        {
            throw new PipelineException(
                Directory.Exists(path)
                    ? $"{path} is a folder. Name the files in it, as in {Path.Join(path, "*.csv")}."
                    : $"There is no file {path}."
            );
        }

        var fullPath = Path.GetFullPath(path);
        var inside = Workspace.Inside(_folder, fullPath);
        var name = inside is null ? Path.GetFileName(path) : Path.GetRelativePath(_folder, inside).Replace('\\', '/');
        return name == SampleLabel.FileName || name.AsSpan().ContainsAny("*?\\")
            ? throw new PipelineException($"{path} cannot be a raw file under that name. Rename it, or leave it out.")
            : new InputFile(path, name, fullPath);
    }

    private string Target(InputFile file) => Path.Combine(_folder, file.Name);

    private bool IsPresent(InputFile file) => File.Exists(Target(file));

    private bool WouldOverwrite(InputFile file) =>
        IsPresent(file) && Checksum.OfFile(Target(file)) != Checksum.OfFile(file.FullPath);

    /// <summary>A simulated sample stays known as one, so that its report says so.</summary>
    private void CarryLabel(InputFile file)
    {
        var labels = SampleLabel.Read(Path.GetDirectoryName(file.FullPath)!);
        if (labels.TryGetValue(file.Name, out var checksum))
        {
            var path = Path.Combine(_folder, SampleLabel.FileName);
            var earlier = File.Exists(path) ? File.ReadAllText(path).TrimEnd() : "# These files are simulated, not observed.";
            AtomicFile.Write(path, Encoding.UTF8.GetBytes($"{earlier}\n{checksum}  {file.Name}\n"));
        }
    }
}
