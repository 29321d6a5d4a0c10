using System.Text;
using Quadrat.Core.Stages;
using Quadrat.Workflow;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Reporting;

/// <summary>A folder of report files, changed so that a full disk leaves the old ones whole.</summary>
internal sealed class ReportFolder(string path)
{
    /// <summary>The subfolders that hold nothing but Quadrat's own files.</summary>
    private static readonly string[] Generated = ["figures", "tables"];

    public static Dictionary<string, byte[]> FilesOf(Store store, Entry report)
    {
        var table = store.Read(report, StageOutput.Main)!;
        return table
            .Texts("path")
            .Zip(table.Texts("text"))
            .ToDictionary(file => file.First!, file => Encoding.UTF8.GetBytes(file.Second!));
    }

    public string? ReadText(string name) => File.Exists(PathOf(name)) ? File.ReadAllText(PathOf(name)) : null;

    /// <summary>Writes the files that differ: all beside their targets first, and only then in their places.</summary>
    public void Write(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        var changed = files
            .Select(file => (Path: PathOf(file.Key), Bytes: file.Value))
            .Where(file => !Holds(file.Path, file.Bytes))
            .ToList();
        if (changed.Count == 0)
        {
            return;
        }

        try
        {
            foreach (var (target, bytes) in changed)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                File.WriteAllBytes(Waiting(target), bytes);
            }

            changed.ForEach(file => File.Move(Waiting(file.Path), file.Path, overwrite: true));
        }
        finally
        {
            AtomicFile.RemoveLeftovers(path);
        }
    }

    public void WriteText(string name, string text) => Write([new(name, Encoding.UTF8.GetBytes(text))]);

    /// <summary>Makes the folder hold this report, without the figures and tables of an earlier one.</summary>
    public void Replace(IReadOnlyDictionary<string, byte[]> files)
    {
        Write(files);
        var generated = Generated.Select(PathOf).Where(Directory.Exists).SelectMany(Directory.GetFiles);
        foreach (var outdated in generated.Except(files.Keys.Select(PathOf)))
        {
            File.Delete(outdated);
        }
    }

    public void Delete(params IEnumerable<string> names)
    {
        foreach (var file in names.Select(PathOf).Where(File.Exists))
        {
            File.Delete(file);
        }
    }

    private static bool Holds(string file, byte[] bytes) =>
        File.Exists(file) && File.ReadAllBytes(file).AsSpan().SequenceEqual(bytes);

    private static string Waiting(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetFileName(target)}{AtomicFile.TemporarySuffix}");

    private string PathOf(string name) =>
        Workspace.Inside(path, name)
        ?? throw new InvalidOperationException($"The report file {name} would lie outside its folder.");
}
