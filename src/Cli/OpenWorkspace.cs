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

/// <summary>A pipeline with its stages' current outputs, by stage name.</summary>
internal sealed record BuiltPipeline(Pipeline Pipeline, Dictionary<string, Entry> Entries);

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

        if (present.Count == 0)
        {
            throw new PipelineException("The pipelines folder holds no .toml file. Write one, or add one with \"quadrat init\".");
        }

        return names.Count > 0 ? names : present;
    }

    /// <summary>Plans the pipelines, each with its report as the last stage, and lists all their mistakes at once.</summary>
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
                var report = new ReportJob(this, pipeline).Plan();
                pipelines.Add(pipeline with { Stages = [.. pipeline.Stages, report] });
            }
            catch (PipelineException failure)
            {
                mistakes.AddRange(failure.IsPlaced ? failure.Mistakes : [new(PipelineFile.PathOf(name), failure.Message)]);
            }
        }

        if (mistakes.Count > 0)
        {
            throw new PipelineException(mistakes);
        }

        var profiles = pipelines.SelectMany(pipeline => pipeline.File.Profiles).ToList();
        if (!profiles.Contains(profile))
        {
            throw new PipelineException($"There is no profile \"{profile}\". {Spelling.Suggest(profile, profiles)}");
        }

        return pipelines;
    }

    /// <summary>A pipeline under the profile of its last run, with the outputs of those stages that are up to date.</summary>
    /// <param name="needed">The stages that must be among them.</param>
    public BuiltPipeline Built(string name, Func<Job, bool> needed)
    {
        var pipeline = Plan([name], ProfileOfLastRun(name))[0];
        var check = new StatusCheck(Store, Files);
        var states = pipeline.Stages.Select(check.For).ToList();

        // A stage that is stale by itself explains more than one that only waits for it.
        var stale = states.Where(state => state.Entry is null && needed(state.Job)).MinBy(state => state.Freshness);
        if (stale is not null)
        {
            throw new QuadratException($"{stale.Job.Name} is out of date: {stale.Reason}. Run \"quadrat run {name}\" first.");
        }

        var current = states.Where(state => state.Entry is not null);
        return new BuiltPipeline(pipeline, current.ToDictionary(state => state.Job.Stage, state => state.Entry!));
    }

    /// <summary>A data check always has the default profile, so it says nothing of the one that the fits had.</summary>
    private string ProfileOfLastRun(string pipeline)
    {
        var lastRun = Log.NewestFirst.FirstOrDefault(run =>
            run.Command.StartsWith("run", StringComparison.Ordinal)
            && run.Stages.Any(stage => stage.Name.StartsWith($"{pipeline}/", StringComparison.Ordinal))
        );
        if (lastRun is null || !PipelineFile.Read(Workspace, pipeline).Profiles.Contains(lastRun.Profile))
        {
            return PipelineFile.DefaultProfile;
        }

        return lastRun.Profile;
    }
}
