using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Archives;
using Quadrat.Core.Problems;
using Quadrat.Workflow;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat archive</c> packs built pipelines into one zip file.</summary>
internal sealed class ArchiveCommand : QuadratCommand
{
    private readonly Argument<string> _file = new("FILE.zip") { Description = "The file to write" };
    private readonly Argument<string[]> _pipelines;

    public ArchiveCommand()
        : base(
            "archive",
            "Pack the pipelines, data and results into one file for a data repository",
            "quadrat archive thesis.zip"
        )
    {
        Arguments.Add(_file);
        _pipelines = AddPipelines();
    }

    public override ExitCode Execute(Invocation call)
    {
        var open = call.Open();
        var file = call.Get(_file);
        if (!file.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        {
            throw new PipelineException($"\"{file}\" does not end in .zip. Name the file first, as in \"{Example}\".");
        }

        var path = Path.GetFullPath(file);
        string[] inputFolders = [open.Workspace.PipelinesFolder, Path.Combine(open.Workspace.Root, "data")];
        if (inputFolders.Any(folder => Workspace.Inside(folder, path) is not null))
        {
            throw new PipelineException("An archive cannot go into the pipelines or data folder. Choose another place.");
        }

        using var exclusive = WorkspaceLock.Acquire(open.Workspace);
        using var writer = new ArchiveWriter(open);
        foreach (var name in open.PipelineNames(call.Get(_pipelines)).Order(StringComparer.Ordinal))
        {
            writer.Add(name);
        }

        var count = writer.Write(path);
        var checksum = Checksum.OfFile(path);
        call.Terminal.Answer(
            () =>
                new JsonObject
                {
                    ["archive"] = path,
                    ["files"] = count,
                    ["sha256"] = checksum,
                },
            () => call.Terminal.Say($"{file} holds {count} files. Its SHA-256 is {checksum}.")
        );
        return ExitCode.Done;
    }
}
