using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Exporting;
using Quadrat.Cli.Reporting;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Cli.Commands;

internal sealed class ExportCommand : QuadratCommand
{
    private readonly Argument<string[]> _pipelines;
    private readonly Option<string?> _target;

    public ExportCommand()
        : base(
            "export",
            "Write the clean tables as a Frictionless data package, and posterior draws as CSV",
            "quadrat export my-pipeline --to handover"
        )
    {
        _pipelines = AddPipelines();
        _target = AddOption<string?>("--to", "The folder to write to [default: exports in the workspace]", "DIR");
    }

    public override ExitCode Execute(Invocation call)
    {
        var open = call.Open();
        var target = Path.GetFullPath(call.Get(_target) ?? Path.Combine(open.Workspace.Root, "exports"));
        if (Workflow.Workspace.Inside(Path.Combine(open.Workspace.Root, "data"), target + "/") is not null)
        {
            throw new PipelineException("An export cannot go into the workspace's data folder. Choose another with --to.");
        }

        var packages = open.PipelineNames(call.Get(_pipelines))
            .ToDictionary(name => name, name => Export(open, name, Path.Combine(target, name), call.Terminal));
        call.Terminal.Answer(() =>
            new JsonObject
            {
                ["files"] = new JsonArray([
                    .. packages.SelectMany(p =>
                        p.Value.Paths.Select(path => (JsonNode)Path.GetFullPath(path, Path.Combine(target, p.Key)))
                    ),
                ]),
            }
        );
        return ExitCode.Done;
    }

    private static DataPackage Export(OpenWorkspace open, string name, string folder, Terminal terminal)
    {
        var (pipeline, entries) = open.Built(name, stage => stage.PreparesData);
        var package = new DataPackage(folder);
        foreach (var stage in pipeline.Stages.Where(stage => stage.PreparesData || stage.Kind == FittedModelInput.Kind))
        {
            if (!entries.TryGetValue(stage.Stage, out var entry))
            {
                terminal.Warn($"{stage.Name} is out of date, so its draws are left out. \"quadrat run {name}\" builds them.");
            }
            else if (stage.PreparesData && entry.Find(StageOutput.Main) is { } table)
            {
                package.Add(
                    $"data/{stage.Stage}.csv",
                    $"The table of stage {stage.Stage} ({stage.Kind}).",
                    open.Store.Read(table)
                );
            }
            else if (!stage.PreparesData && entry.Find(FittedModelInput.DrawsTable) is { } draws)
            {
                package.Add(
                    $"draws/{stage.Stage}.csv",
                    "Posterior draws; in R, posterior::as_draws_df reads them.",
                    open.Store.Read(draws)
                );
            }
        }

        package.Finish(name, pipeline.File.Title, pipeline.File.Published?.Credit ?? "", new Provenance(open, pipeline).All);
        terminal.Say($"{name}: {package.Paths.Count} files in {Path.GetRelativePath(Environment.CurrentDirectory, folder)}");
        return package;
    }
}
