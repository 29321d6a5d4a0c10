using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Slurm;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Planning;

/// <summary>Has each stage's kind read its settings, and joins the jobs into a graph.</summary>
internal sealed class PipelinePlanner(Workspace workspace, PipelineFile file, IReadOnlyList<IStageKind> kinds)
{
    private const string ResourcesKey = "slurm";

    private readonly Dictionary<string, IStageKind> _kinds = kinds.ToDictionary(kind => kind.Name);

    public Workspace Workspace => workspace;

    public PipelineFile File => file;

    public OrderedDictionary<string, Job> Stages { get; } = [];

    public IReadOnlyDictionary<string, string> StageKinds { get; } =
        file.Stages.ToDictionary(stage => stage.Key, stage => $"{stage.Value.Entries!.GetValueOrDefault("kind")?.Value}");

    public IReadOnlyList<InputFile> RawFiles => field ??= workspace.RawFiles(file.Name);

    public Pipeline Plan()
    {
        foreach (var name in file.Stages.Keys.ToList())
        {
            if (_kinds.GetValueOrDefault(StageKinds[name]) is { } kind)
            {
                file.Stages[name] = StandardSpelling.Of(file.Stages[name], kind);
            }

            Stages[name] = NewJob(name);
        }

        foreach (var job in Stages.Values)
        {
            PlanStage(job);
        }

        foreach (var (kind, line) in file.KindsWithDefaults.Where(defaults => !_kinds.ContainsKey(defaults.Key)))
        {
            file.Mistakes.Add(line, $"defaults.{kind}", $"There is no such kind of stage. {Spelling.Suggest(kind, _kinds.Keys)}");
        }

        var graph = new StageGraph(Stages.Values);
        graph.RejectUnknownTables();
        graph.RejectCycles(file.Mistakes);
        file.Mistakes.ThrowIfAny();
        graph.PutChecksFirst();
        return new Pipeline(file, Stages.Values);
    }

    public Job NewJob(string stage, string? piece = null)
    {
        var entries = file.Stages[stage].Entries!;
        var job = new Job(file.Name, stage, StageKinds[stage], piece) { Seed = SeedOf(stage), Line = file.Stages[stage].Line };
        job.Facts[CodeVersion.Label] = _kinds.TryGetValue(job.Kind, out var kind) ? CodeVersion.Of(kind.GetType().Assembly) : "";
        job.Facts["seed"] = $"{file.Seed}";
        foreach (var (key, value) in entries.Where(entry => entry.Key != ResourcesKey && !IsKnownByContent(job, entry.Key)))
        {
            job.Facts[$"setting {key}"] = value.ToString();
        }

        return job;
    }

    public bool IsKnownByContent(Job job, string key) =>
        _kinds.GetValueOrDefault(job.Kind)?.TablesKnownByContent.Contains(key) == true;

    /// <summary>The first 64 bits of a checksum of the pipeline's seed and the stage's name.</summary>
    private ulong SeedOf(string stage)
    {
        var checksum = Checksum.Of([$"{file.Seed}", stage]);
        return Convert.ToUInt64(checksum[..16], fromBase: 16);
    }

    private void PlanStage(Job job)
    {
        var settings = new Settings(file.Stages[job.Stage], $"stage.{job.Stage}", file.Mistakes);
        if (settings.Choice("kind", [.. _kinds.Keys.Order()]) != job.Kind)
        {
            return;
        }

        var planner = new StagePlanner(this, job, settings);
        if (settings.OptionalText("only_if") is { } reference)
        {
            planner.Table(reference, settings, "only_if", whole => new TableBuilder("any").Add(whole.RowCount > 0).Build());
            job.Condition = job.Tables.LastOrDefault();
        }

        job.Resources = SlurmResources.Read(settings.Section(ResourcesKey));
        job.PreparesData = _kinds[job.Kind].PreparesData;
        var mistakesBefore = file.Mistakes.Count;
        try
        {
            var action = _kinds[job.Kind].Plan(planner);
            job.Action = inputs => job.Outputs.Require(action(inputs));
            planner.ShareBorrowedSettings();
            settings.RejectUnknownKeys();
        }
        catch (PipelineException failure)
        {
            foreach (var mistake in failure.IsPlaced ? failure.Mistakes : [job.Mistake(failure.Message)])
            {
                file.Mistakes.Add(mistake);
            }
        }
        catch (Exception failure) when (failure is not QuadratException && file.Mistakes.Count > mistakesBefore)
        {
            // The kind tripped on the stand-in for a mistake that is already listed.
        }

        if (file.Mistakes.Count > mistakesBefore)
        {
            job.Outputs.Withdraw();
        }
    }
}
