using System.IO.Enumeration;
using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Downloads;
using Quadrat.Workflow;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Setup;

/// <summary>Gathers all the files of a new workspace before writing any, and never overwrites a user's own.</summary>
internal sealed class WorkspaceSetup(Workspace workspace)
{
    private readonly Dictionary<string, byte[]> _builtIn = [];
    private readonly Dictionary<string, byte[]> _wanted = [];

    public void AddSample(string pipeline)
    {
        foreach (var (path, bytes) in BuiltInPipelines.FilesOf(pipeline))
        {
            _builtIn[path] = bytes;
            _wanted[path] = bytes;
        }
    }

    /// <summary>Puts the pipeline's published files in place of its sample, if any are public.</summary>
    /// <param name="mirror">A folder or web address with a subfolder for each pipeline, or null for the pinned address.</param>
    /// <returns>Whom to credit, or null where the sample stays.</returns>
    public string? UsePublished(string pipeline, string? mirror, CancellationToken cancellation)
    {
        var shownAs = PipelineFile.PathOf(pipeline);
        var settings = TomlFile.Parse(Encoding.UTF8.GetString(_builtIn[shownAs]), shownAs);
        var data = new PipelineFile(pipeline, settings).Published;
        if (data is null || data.Url.Length == 0)
        {
            return null;
        }

        var raw = $"data/raw/{pipeline}/";
        string[] kept = data.KeepSamples.Count == 0 ? [] : [.. data.KeepSamples, SampleLabel.FileName];
        foreach (var path in _builtIn.Keys.Where(path => path.StartsWith(raw, StringComparison.Ordinal)))
        {
            if (!kept.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, path.AsSpan(raw.Length))))
            {
                _wanted.Remove(path);
            }
        }

        using var download = new VerifiedDownload();
        var location = mirror is null ? data.Url : $"{mirror.TrimEnd('/')}/{pipeline}";
        foreach (var (name, checksum) in data.Files)
        {
            _wanted[raw + name] = download.FetchAsync(location, name, checksum, cancellation).GetAwaiter().GetResult();
        }

        return data.Credit;
    }

    public void Write()
    {
        if (_wanted.Keys.FirstOrDefault(IsUsersOwn) is { } own)
        {
            throw new PipelineException(
                $"{PathOf(own)} exists with other content, so nothing was written. Move it away, or choose another folder."
            );
        }

        foreach (var (path, bytes) in _wanted)
        {
            AtomicFile.Write(PathOf(path), bytes);
        }

        foreach (var replacedSample in _builtIn.Keys.Except(_wanted.Keys).Where(path => Holds(path, _builtIn)))
        {
            File.Delete(PathOf(replacedSample));
        }

        GitRules.Write(workspace);
    }

    private bool IsUsersOwn(string path) => File.Exists(PathOf(path)) && !Holds(path, _wanted) && !Holds(path, _builtIn);

    private bool Holds(string path, Dictionary<string, byte[]> files) =>
        File.Exists(PathOf(path))
        && files.TryGetValue(path, out var bytes)
        && File.ReadAllBytes(PathOf(path)).AsSpan().SequenceEqual(bytes);

    private string PathOf(string path) => Path.GetFullPath(path, workspace.Root);
}
