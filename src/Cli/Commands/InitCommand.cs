using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Setup;
using Quadrat.Core.Problems;
using Quadrat.Workflow;

namespace Quadrat.Cli.Commands;

internal sealed class InitCommand : QuadratCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder to make or add to" };
    private readonly Argument<string[]> _pipelines;
    private readonly Option<bool> _published;
    private readonly Option<string?> _mirror;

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

        var setup = new WorkspaceSetup(new Workspace(folder));
        var credits = new OrderedDictionary<string, string?>();
        foreach (var name in call.Get(_pipelines) is [_, ..] named ? named.Distinct() : BuiltInPipelines.Names)
        {
            setup.AddSample(name);
            credits[name] = call.Get(_published) ? setup.UsePublished(name, call.Get(_mirror), call.Cancellation) : null;
        }

        setup.Write();
        call.Terminal.Answer(
            () => ToJson(folder, credits),
            () =>
            {
                foreach (var (name, credit) in credits)
                {
                    call.Terminal.Say(credit is null ? $"{name}: sample inputs" : $"{name}: published data. {credit}");
                }

                call.Terminal.Say($"Next: quadrat run -C {(folder.Contains(' ') ? $"\"{folder}\"" : folder)}");
            }
        );
        return ExitCode.Done;
    }

    private static JsonObject ToJson(string folder, OrderedDictionary<string, string?> credits) =>
        new()
        {
            ["workspace"] = Path.GetFullPath(folder),
            ["pipelines"] = new JsonArray([
                .. credits.Select(pipeline => new JsonObject
                {
                    ["name"] = pipeline.Key,
                    ["data"] = pipeline.Value is null ? "sample" : "published",
                }),
            ]),
        };
}
