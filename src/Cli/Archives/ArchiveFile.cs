using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Quadrat.Core.Problems;
using Quadrat.Workflow;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Archives;

/// <summary>An archive opened for reading. It may come from anyone, so its names, sizes and checksums are all checked.</summary>
internal sealed class ArchiveFile : IDisposable
{
    private const int MostFiles = 100_000;
    private const long MostBytes = 20L << 30;
    private const long MostManifestBytes = 64L << 20;

    private readonly string _path;
    private readonly ZipArchive _zip;

    public ArchiveFile(string path)
    {
        _path = path;
        if (!File.Exists(path))
        {
            throw new PipelineException($"There is no file {path}. Name one that \"quadrat archive\" wrote.");
        }

        try
        {
            _zip = ZipFile.OpenRead(path);
            Manifest = ReadManifest();
        }
        catch (Exception failure) when (failure is InvalidDataException or JsonException or PipelineException)
        {
            _zip?.Dispose();
            throw failure as PipelineException ?? Unusable("It is damaged, or is not an archive that Quadrat wrote.");
        }
    }

    public ArchiveManifest Manifest { get; }

    /// <summary>Writes the listed files into a workspace. None arrives unless all are whole and replace nothing.</summary>
    public void Unpack(Workspace workspace, CancellationToken cancellation)
    {
        string Target(string name) => Path.Combine(workspace.Root, name);
        var wanted = Manifest
            .Files.Where(file => !File.Exists(Target(file.Key)) || Checksum.OfFile(Target(file.Key)) != file.Value)
            .ToList();
        if (wanted.Select(file => Target(file.Key)).FirstOrDefault(Path.Exists) is { } own)
        {
            throw new PipelineException($"{own} exists with other content, so nothing was written. Choose an empty folder.");
        }

        using var scratch = new ScratchFolder(workspace.Root);
        foreach (var (name, checksum) in wanted)
        {
            cancellation.ThrowIfCancellationRequested();
            Extract(name, checksum, Path.Combine(scratch.Path, name));
        }

        foreach (var (name, _) in wanted)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Target(name))!);
            AtomicFile.Rename(Path.Combine(scratch.Path, name), Target(name));
        }
    }

    public void Dispose() => _zip.Dispose();

    private ArchiveManifest ReadManifest()
    {
        // An entry's stream ends at the length that it declares, so the declared lengths bound what is written.
        if (_zip.Entries.Count > MostFiles || _zip.Entries.Sum(entry => (double)entry.Length) > MostBytes)
        {
            throw Unusable(
                $"It holds over {MostFiles:N0} files or {MostBytes >> 30} GB, which is the most that Quadrat unpacks."
            );
        }

        if (_zip.GetEntry(ArchiveManifest.FileName) is not { Length: <= MostManifestBytes } entry)
        {
            throw Unusable($"It has no readable {ArchiveManifest.FileName}, so \"quadrat archive\" did not write it.");
        }

        using var stream = entry.Open();
        var json = JsonNode.Parse(stream) as JsonObject ?? throw new JsonException();
        if (json["format"] is JsonValue number && number.TryGetValue(out int format) && format > ArchiveManifest.CurrentFormat)
        {
            throw Unusable(
                $"It has format {format}, and this Quadrat reads up to {ArchiveManifest.CurrentFormat}. Update Quadrat."
            );
        }

        var manifest = json.Deserialize<ArchiveManifest>(ArchiveManifest.Json)!;
        if (!manifest.Pipelines.All(pipeline => pipeline is not null && Workspace.IsValidName(pipeline.Name)))
        {
            throw new JsonException();
        }

        return ArchivePaths.FirstProblem(manifest.Files.Keys) is { } problem ? throw Unusable(problem) : manifest;
    }

    /// <summary>Only an entry's bytes are taken, so that it can be neither a link nor a program.</summary>
    private void Extract(string name, string checksum, string path)
    {
        var damaged = Unusable($"Its file {name} is missing or does not match its checksum. Download the archive again.");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            using var source = (_zip.GetEntry(name) ?? throw damaged).Open();
            using var target = File.Create(path);
            source.CopyTo(target);
        }
        catch (InvalidDataException)
        {
            throw damaged;
        }

        if (Checksum.OfFile(path) != checksum)
        {
            throw damaged;
        }
    }

    private PipelineException Unusable(string reason) => new($"{_path} cannot be used. {reason}");
}
