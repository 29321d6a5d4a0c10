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
    private const string IgnoreRules = "/data/derived/\n/reports/\n/exports/\n";

    private const string LineEndRules =
        "# Quadrat knows these files by their checksums, so Git must leave their line ends alone.\n"
        + "data/raw/** -text\npipelines/** -text\n";

    private readonly Dictionary<string, byte[]> _builtIn = [];
    private readonly Dictionary<string, byte[]> _wanted = [];

    public void AddSample(string pipeline)
    {
        foreach (var (path, bytes) in BuiltInPipelines.FilesOf(pipeline))
        {
            _builtIn[path] = _wanted[path] = bytes;
        }
    }

    /// <summary>Puts the pipeline's published files in place of its sample, if any are public.</summary>
    /// <param name="mirror">A folder or web address with a subfolder for each pipeline, or null for the pinned address.</param>
    /// <returns>Whom to credit, or null where the sample stays.</returns>
    public string? UsePublished(string pipeline, string? mirror, CancellationToken cancellation)
    {
        var shownAs = $"pipelines/{pipeline}.toml";
        if (
            new PipelineFile(pipeline, TomlFile.Parse(Encoding.UTF8.GetString(_builtIn[shownAs]), shownAs)).Published
            is not { Url.Length: > 0 } data
        )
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
        if (
            _wanted.Keys.FirstOrDefault(path => File.Exists(PathOf(path)) && !Holds(path, _wanted) && !Holds(path, _builtIn)) is
            { } own
        )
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

        WriteGitRules();
    }

    /// <summary>Tells Git to ignore what Quadrat builds, and to leave the inputs' bytes alone.</summary>
    public void WriteGitRules()
    {
        if (!File.Exists(PathOf(".gitignore")))
        {
            File.WriteAllText(PathOf(".gitignore"), IgnoreRules);
        }

        KeepLineEnds();
    }

    /// <summary>Adds to a file of the user's own, unless that already has a rule for the raw data.</summary>
    private void KeepLineEnds()
    {
        var path = PathOf(".gitattributes");
        var rules = File.Exists(path) ? File.ReadAllText(path) : "";
        if (!rules.Contains("data/raw/", StringComparison.Ordinal))
        {
            File.AppendAllText(path, rules.Length == 0 || rules.EndsWith('\n') ? LineEndRules : $"\n{LineEndRules}");
        }
    }

    private bool Holds(string path, Dictionary<string, byte[]> files) =>
        File.Exists(PathOf(path))
        && files.TryGetValue(path, out var bytes)
        && File.ReadAllBytes(PathOf(path)).AsSpan().SequenceEqual(bytes);

    private string PathOf(string path) => Path.GetFullPath(path, workspace.Root);
}
