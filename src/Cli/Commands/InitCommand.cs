using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Archives;
using Quadrat.Cli.Setup;
using Quadrat.Core.Problems;
using Quadrat.Workflow;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat init</c> makes a workspace from built-in pipelines or an archive.</summary>
internal sealed class InitCommand : QuadratCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder to make or add to" };
    private readonly Argument<string[]> _pipelines;
    private readonly Option<bool> _published;
    private readonly Option<string?> _mirror;
    private readonly Option<string?> _archive;

    public InitCommand()
        : base("init", "Make a workspace with built-in pipelines and their data", "quadrat init my-study --published")
    {
        Arguments.Add(_folder);
        _pipelines = AddPipelines();
        _published = AddOption<bool>("--published", "Download the real public data in place of the simulated samples");
        _mirror = AddOption<string?>(
            "--from",
            "Take the published data from this folder or address, which has a subfolder for each pipeline",
            "MIRROR"
        );
        _archive = AddOption<string?>("--archive", "Unpack a file that \"quadrat archive\" wrote", "FILE.zip");
    }

    public override ExitCode Execute(Invocation call)
    {
        if (call.Get(_mirror) is not null && !call.Get(_published))
        {
            throw new PipelineException("--from says where the published data is. Add --published.");
        }

        var folder = Path.Combine(call.Folder ?? "", call.Get(_folder));
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new PipelineException($"\"{folder}\" cannot be a folder. Choose another name for the workspace.");
        }

        if (call.Get(_archive) is { } archive)
        {
            return Unpack(call, archive, folder);
        }

        var setup = new WorkspaceSetup(new Workspace(folder));
        var credits = new OrderedDictionary<string, string?>();
        var named = call.Get(_pipelines);
        foreach (var name in named.Length > 0 ? named.Distinct() : BuiltInPipelines.Names)
        {
            setup.AddSample(name);
            credits[name] = call.Get(_published) ? setup.UsePublished(name, call.Get(_mirror), call.Cancellation) : null;
        }

        setup.Write();
        call.Terminal.Answer(
            () => ToJson(folder, credits.Select(pipeline => (pipeline.Key, pipeline.Value is null ? "sample" : "published"))),
            () =>
            {
                foreach (var (name, credit) in credits)
                {
                    call.Terminal.Say(credit is null ? $"{name}: sample inputs" : $"{name}: published data. {credit}");
                }

                call.Terminal.Say($"Next: quadrat run -C {Terminal.AsWord(folder)}");
            }
        );
        return ExitCode.Done;
    }

    private ExitCode Unpack(Invocation call, string path, string folder)
    {
        if (call.Get(_published) || call.Get(_pipelines).Length > 0)
        {
            throw new PipelineException("An archive brings its own pipelines and data. Give only the folder and --archive.");
        }

        using var archive = new ArchiveFile(path);
        var workspace = new Workspace(folder);
        archive.Unpack(workspace, call.Cancellation);
        GitRules.Write(workspace);
        var manifest = archive.Manifest;
        var commands = ArchiveReadme
            .RunCommands(manifest.Pipelines, Terminal.AsWord(folder))
            .Append($"quadrat verify -C {Terminal.AsWord(folder)} --against {Terminal.AsWord(path)}");
        call.Terminal.Answer(
            () => ToJson(folder, manifest.Pipelines.Select(pipeline => (pipeline.Name, "archive"))),
            () =>
            {
                call.Terminal.Say(
                    $"Unpacked {manifest.Files.Count} files, made by Quadrat {manifest.Version} on {manifest.Platform}."
                );
                call.Terminal.Say($"Next: {string.Join("\n      ", commands)}");
            }
        );
        return ExitCode.Done;
    }

    private static JsonObject ToJson(string folder, IEnumerable<(string Name, string Data)> pipelines) =>
        new()
        {
            ["workspace"] = Path.GetFullPath(folder),
            ["pipelines"] = new JsonArray([
                .. pipelines.Select(pipeline => new JsonObject { ["name"] = pipeline.Name, ["data"] = pipeline.Data }),
            ]),
        };
}
