using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Quadrat.Cli.Exporting;
using Quadrat.Cli.Publishing;
using Quadrat.Cli.Reporting;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Archives;

/// <summary>Packs built pipelines into one zip file. Order and dates are fixed, so a workspace gives the same bytes.</summary>
internal sealed class ArchiveWriter(OpenWorkspace open) : IDisposable
{
    private static readonly DateTimeOffset EarliestZipDate = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly SortedDictionary<string, Func<Stream>> _files = new(StringComparer.Ordinal);
    private readonly List<ArchivedPipeline> _pipelines = [];
    private readonly List<ExportedState> _states = [];
    private ScratchFolder? _scratch;

    /// <exception cref="QuadratException">The pipeline is out of date.</exception>
    public void Add(string name)
    {
        var (pipeline, entries) = open.Built(name, _ => true);
        var state = ExportedState.Current(open, name);
        foreach (var path in PipelineInputs.In(open.Workspace, name))
        {
            AddFile(path, Path.Combine(open.Workspace.Root, path));
        }

        // The stored report is used, since the published one may have been edited or added to.
        foreach (var (path, bytes) in new StoredReport(open.Store, state.Report!).Files())
        {
            AddBytes($"reports/{name}/{path}", bytes);
        }

        AddDataPackage(state);
        var results = StoredResults
            .Read(open.Store, entries.Values)
            .ToDictionary(result => result.Key, result => result.Value.Value);
        var inOrder = new SortedDictionary<string, double>(results, StringComparer.Ordinal);
        _pipelines.Add(new ArchivedPipeline(name, pipeline.File.Profile, pipeline.File.Seed, inOrder));
        _states.Add(state);
    }

    /// <returns>The number of files in the archive.</returns>
    public int Write(string path)
    {
        var platform = $"{RuntimeInformation.RuntimeIdentifier}, {RuntimeInformation.FrameworkDescription}";
        AddBytes("README.md", Encoding.UTF8.GetBytes(ArchiveReadme.Write(_pipelines, _states, platform)));
        if (ArchivePaths.FirstProblem(_files.Keys) is { } problem)
        {
            throw new QuadratException(
                $"The archive could not be unpacked on every system: {problem} Rename the file, and run again."
            );
        }

        var checksums = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var (name, read) in _files)
        {
            using var content = read();
            checksums[name] = Checksum.Of(content);
        }

        var manifest = new ArchiveManifest(ArchiveManifest.CurrentFormat, App.Version, platform, _pipelines, checksums);
        AddBytes(ArchiveManifest.FileName, JsonSerializer.SerializeToUtf8Bytes(manifest, ArchiveManifest.Json));
        AddBytes("SHA256SUMS", Encoding.UTF8.GetBytes(string.Concat(checksums.Select(file => $"{file.Value}  {file.Key}\n"))));
        AtomicFile.Write(Path.GetDirectoryName(path)!, stream =>
        {
            Pack(stream);
            return path;
        });
        return _files.Count;
    }

    public void Dispose() => _scratch?.Dispose();

    private void AddDataPackage(ExportedState state)
    {
        _scratch ??= new ScratchFolder(open.Workspace.DerivedFolder);
        var folder = new OutputFolder(Path.Combine(_scratch.Path, state.Pipeline));
        using var update = new FolderUpdate(folder);
        new DataPackage(open.Store, state, update).Write();
        update.Commit(replacesAll: true);
        foreach (var name in update.Names)
        {
            AddFile($"exports/{state.Pipeline}/{name}", folder.PathOf(name));
        }
    }

    private void AddFile(string name, string path) =>
        _files[name] = () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    private void AddBytes(string name, byte[] bytes) => _files[name] = () => new MemoryStream(bytes);

    private void Pack(Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (name, read) in _files)
        {
            var entry = zip.CreateEntry(name, CompressionLevel.Optimal);
            entry.LastWriteTime = EarliestZipDate;
            using var source = read();
            using var target = entry.Open();
            source.CopyTo(target);
        }
    }
}
