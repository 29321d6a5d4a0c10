using Quadrat.Cli.Reporting;
using Quadrat.Core.Problems;
using Quadrat.Workflow;
using Quadrat.Workflow.Database;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli;

/// <summary>A workspace with its store, history and database, for the length of one command.</summary>
internal sealed class OpenWorkspace
{
    public OpenWorkspace(Workspace workspace)
    {
        Workspace = workspace;
        Store = new Store(workspace);
        Log = new RunLog(Store);
        Database = new WorkspaceDatabase(workspace);
    }

    public Workspace Workspace { get; }

    public Store Store { get; }

    public RunLog Log { get; }

    public WorkspaceDatabase Database { get; }

    public FileChecksums Files { get; } = new();

    /// <summary>Whether the command line or the environment lets script stages run.</summary>
    public bool AllowsScripts { get; init; }

    /// <summary>The named pipelines, or all of them when none is named.</summary>
    public IReadOnlyList<string> PipelineNames(IEnumerable<string> named)
    {
        var present = Workspace.PipelineNames;
        List<string> names = [.. named.Distinct()];
        if (names.Find(name => !present.Contains(name)) is { } unknown)
        {
            throw new PipelineException($"There is no pipeline \"{unknown}\". {Spelling.Suggest(unknown, present)}");
        }

        return names.Count > 0 ? names
            : present.Count > 0 ? present
            : throw new PipelineException(
                "The pipelines folder holds no .toml file. Write one, or add one with \"quadrat init\"."
            );
    }

    /// <summary>Plans the pipelines, each with its report as the last stage, and lists the mistakes of all of them at once.</summary>
    public IReadOnlyList<Pipeline> Plan(IEnumerable<string> named, string profile = PipelineFile.DefaultProfile)
    {
        var pipelines = new List<Pipeline>();
        var mistakes = new List<PipelineMistake>();
        foreach (var name in PipelineNames(named))
        {
            try
            {
                Files.NoteAllUnder(Workspace.PipelineFolder(name));
                var pipeline = Pipeline.Load(Workspace, name, StageKinds.For(AllowsScripts), profile);
                pipelines.Add(pipeline with { Stages = [.. pipeline.Stages, new ReportJob(this, pipeline).Plan()] });
            }
            catch (PipelineException failure)
            {
                mistakes.AddRange(failure.IsPlaced ? failure.Mistakes : [new(PipelineFile.PathOf(name), failure.Message)]);
            }
        }

        var profiles = pipelines.SelectMany(pipeline => pipeline.File.Profiles).ToList();
        return mistakes.Count > 0 ? throw new PipelineException(mistakes)
            : profiles.Contains(profile) ? pipelines
            : throw new PipelineException($"There is no profile \"{profile}\". {Spelling.Suggest(profile, profiles)}");
    }

    /// <summary>A pipeline under the profile of its last run, with its outputs, which must be up to date.</summary>
    public (Pipeline Pipeline, Dictionary<string, Entry> Entries) Built(string name, Func<Job, bool> needed)
    {
        // A data check always has the default profile, so it says nothing of the one that the fits were run under.
        var lastRun = Log.NewestFirst.FirstOrDefault(run =>
            run.Command.StartsWith("run", StringComparison.Ordinal)
            && run.Stages.Any(stage => stage.Name.StartsWith($"{name}/", StringComparison.Ordinal))
        );
        var profile =
            lastRun is not null && PipelineFile.Read(Workspace, name).Profiles.Contains(lastRun.Profile)
                ? lastRun.Profile
                : PipelineFile.DefaultProfile;
        var pipeline = Plan([name], profile)[0];
        var states = pipeline.Stages.Select(new StatusCheck(Store, Files).For).ToList();
        return states.Where(stage => stage.Entry is null && needed(stage.Job)).MinBy(stage => stage.Freshness) is { } stale
            ? throw new QuadratException($"{stale.Job.Name} is out of date: {stale.Reason}. Run \"quadrat run {name}\" first.")
            : (
                pipeline,
                states.Where(stage => stage.Entry is not null).ToDictionary(stage => stage.Job.Stage, stage => stage.Entry!)
            );
    }
}
