using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Exporting;
using Quadrat.Cli.Publishing;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Posterior;
using Quadrat.Workflow;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat export</c> writes data packages, or the files of a manuscript.</summary>
internal sealed class ExportCommand : QuadratCommand
{
    private readonly Argument<string[]> _pipelines;
    private readonly Option<string?> _target;
    private readonly Option<int?> _run;
    private readonly Option<bool> _manuscript;

    public ExportCommand()
        : base(
            "export",
            "Write the clean tables as a Frictionless data package, and posterior draws as CSV",
            "quadrat export my-pipeline --to handover"
        )
    {
        _pipelines = AddPipelines();
        _target = AddOption<string?>("--to", "The folder to write to [default: exports in the workspace]", "DIR");
        _run = AddOption<int?>("--run", "Export a past run that is still kept, by default to exports/_runs/RUN", "RUN");
        _run.Validators.Add(given => RequireCounts(given, "--run"));
        _manuscript = AddOption<bool>(
            "--manuscript",
            "Write results for LaTeX and Quarto, tables as LaTeX and figures as PDF instead, by default to exports/_manuscript"
        );
    }

    public override ExitCode Execute(Invocation call)
    {
        var open = call.Open();
        var named = call.Get(_pipelines);
        var run = call.Get(_run);
        var exports = Path.Combine(open.Workspace.Root, "exports");
        var forManuscript = call.Get(_manuscript);
        if (forManuscript && run is not null)
        {
            throw new PipelineException("--manuscript writes the current results. Leave out --run.");
        }

        var usualTarget =
            forManuscript ? Path.Combine(exports, "_manuscript")
            : run is not null ? Path.Combine(exports, "_runs", $"{run}")
            : exports;
        var target = Path.GetFullPath(call.Get(_target) ?? usualTarget);
        RefuseWorkspaceFolders(open.Workspace, target);
        var states = run is { } id
            ? PastStates(open, id, named)
            : [.. open.PipelineNames(named).Select(name => ExportedState.Current(open, name))];

        var written = new List<string>();
        var held = new List<string>();
        foreach (var state in states)
        {
            var folder = DataPackage.FolderAt(Path.Combine(target, state.Pipeline));
            using var update = new FolderUpdate(folder);
            if (forManuscript)
            {
                ManuscriptExport.Write(open, state, update, call.Terminal);
            }
            else
            {
                WarnOfMissingDraws(state, call.Terminal);
                new DataPackage(open.Store, state, update).Write();
            }

            held.AddRange(update.Commit(replacesAll: true));
            written.AddRange(update.Names.Select(folder.PathOf));
            var outcome = update.Names.Any()
                ? $"{update.Names.Count()} files in {Shown(folder.Root)}"
                : "it has no data tables or draws, so no package was written";
            call.Terminal.Say($"{state.Pipeline}: {outcome}");
        }

        // Only this workspace writes to its own exports folder; another folder may hold other workspaces' packages.
        if (call.Get(_target) is null && run is null && named.Length == 0)
        {
            held.AddRange(RemoveOrphans(open.Workspace, target, call.Terminal));
        }

        held.ForEach(file => call.Terminal.Warn(FolderUpdate.HeldMessage(Shown(file))));
        call.Terminal.Answer(() => new JsonObject { ["files"] = new JsonArray([.. written.Select(file => (JsonNode)file)]) });
        return held.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static string Shown(string path) => Path.GetRelativePath(Environment.CurrentDirectory, path);

    private static void RefuseWorkspaceFolders(Workspace workspace, string target)
    {
        var isInData = Workspace.Inside(Path.Combine(workspace.Root, "data"), target + "/") is not null;
        if (isInData || Path.TrimEndingDirectorySeparator(target) == workspace.ReportsFolder)
        {
            throw new PipelineException("An export cannot go into the data or reports folder. Choose another with --to.");
        }
    }

    /// <summary>The pipelines that the run finished; or the named ones, each in its last finished state up to that run.</summary>
    private static List<ExportedState> PastStates(OpenWorkspace open, int id, string[] named)
    {
        var run = open.Log.Get(id);
        var names = named.Length > 0 ? named.Distinct() : run.Snapshots.Select(snapshot => snapshot.Pipeline);
        var states = new List<ExportedState>();
        foreach (var name in names)
        {
            var state = open.Log.States(name).FirstOrDefault(past => past.Run.Id <= id);
            if (state is null)
            {
                throw new PipelineException($"No run up to {id} finished a pipeline \"{name}\". See \"quadrat history\".");
            }

            states.Add(ExportedState.Past(open.Store, state.Run, state.Snapshot));
        }

        return states.Count > 0
            ? states
            : throw new QuadratException($"Run {id} finished no pipeline. \"quadrat history\" shows which runs are kept.");
    }

    private static void WarnOfMissingDraws(ExportedState state, Terminal terminal)
    {
        foreach (var fit in state.Stages.Where(stage => stage is { Kind: FittedModelInput.Kind, Entry: null }))
        {
            var name = state.Pipeline;
            terminal.Warn($"{name}/{fit.Name} is out of date, so its draws are left out. \"quadrat run {name}\" builds them.");
        }
    }

    private static List<string> RemoveOrphans(Workspace workspace, string exports, Terminal terminal)
    {
        var held = new List<string>();
        foreach (var name in OutputFolder.NamesUnder(exports).Except(workspace.PipelineNames))
        {
            var folder = new OutputFolder(Path.Combine(exports, name));
            if (folder.ReadList().Count > 0)
            {
                using var update = new FolderUpdate(folder);
                held.AddRange(update.Commit(replacesAll: true));
                terminal.Say($"{name}: its pipeline is gone, so its files in {Shown(folder.Root)} were removed");
            }
        }

        return held;
    }
}
