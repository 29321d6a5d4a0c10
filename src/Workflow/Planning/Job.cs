using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Slurm;

namespace Quadrat.Workflow.Planning;

/// <summary>One cached unit of work: a stage, a piece of a stage, or a pipeline's report.</summary>
public sealed class Job(string pipeline, string stage, string kind, string? piece = null)
{
    public const string ReportStage = "report";

    public string Pipeline { get; } = pipeline;

    public string Stage { get; } = stage;

    public string Kind { get; } = kind;

    public string? Piece { get; } = piece;

    /// <summary>For a piece, the stage that it belongs to.</summary>
    public Job? Owner { get; internal set; }

    /// <summary>The stage as users name it: <c>pipeline/stage</c>.</summary>
    public string StageName => $"{Pipeline}/{Stage}";

    public string Name => Piece is null ? StageName : $"{StageName}#{Piece}";

    public bool IsReport => Stage == ReportStage;

    public bool IsPrecheck => Owner?.Prechecks.Contains(this) == true;

    /// <summary>Whether it belongs to ingest, cleaning and checks, with nothing fitted upstream.</summary>
    public bool PreparesData { get; internal set; }

    /// <summary>The line of the pipeline file on which its stage begins.</summary>
    public int? Line { get; init; }

    public ulong Seed { get; init; }

    /// <summary>The parts of its key that planning settles: code, settings and seed, by label.</summary>
    public OrderedDictionary<string, string> Facts { get; init; } = [];

    /// <summary>Further parts of its key that are known only once its inputs are.</summary>
    public Func<JobInputs, IReadOnlyDictionary<string, string>>? LateFacts { get; set; }

    public List<InputFile> Files { get; } = [];

    /// <summary>Those of the <see cref="Files"/> that inform only warnings, and that no result rests on.</summary>
    public List<InputFile> ConsultedFiles { get; } = [];

    public List<DeclaredTable> Tables { get; } = [];

    public DeclaredOutputs Outputs { get; } = new(stage);

    /// <summary>Jobs of which it reads every output: a stage's pieces, or all the stages of a report.</summary>
    public List<Job> Parts { get; } = [];

    /// <summary>Pieces that only pass or fail. They are no part of its key, so one that runs again reruns nothing.</summary>
    public List<Job> Prechecks { get; } = [];

    /// <summary>Data checks that must pass first, though it reads nothing of theirs.</summary>
    public List<Job> Gates { get; } = [];

    /// <summary>A table that must have rows; otherwise the stage, and all that reads it, is skipped.</summary>
    public DeclaredTable? Condition { get; internal set; }

    /// <summary>The stage's own <c>slurm</c> section, which is no part of its key.</summary>
    internal SlurmResources? Resources { get; set; }

    public Func<JobInputs, StageOutput> Action { get; set; } = _ => new StageOutput();

    public IEnumerable<Job> Needs => Tables.Select(table => table.Source).Concat(Parts).Distinct();

    public IEnumerable<Job> Pieces => Parts.Where(part => part.Piece is not null);

    public IEnumerable<Job> WithPieces => Prechecks.Concat(Pieces).Append(this);

    /// <summary>A mistake placed at its stage, where no one setting is to blame.</summary>
    public PipelineMistake Mistake(string problem) => new(PipelineFile.PathOf(Pipeline), problem, Line, $"stage.{Stage}");

    /// <summary>Every job that it rests on, directly or not.</summary>
    public IReadOnlySet<Job> Upstream()
    {
        var found = new HashSet<Job>();
        var pending = new Stack<Job>(Needs);
        while (pending.TryPop(out var job))
        {
            if (!found.Add(job))
            {
                continue;
            }

            foreach (var need in job.Needs)
            {
                pending.Push(need);
            }
        }

        return found;
    }
}

/// <summary>A table input with the job that makes it and the setting that names it.</summary>
public sealed record DeclaredTable(TableInput Input, Job Source, Settings Settings, string Key, bool IsKnownByContent)
{
    /// <summary>What the cache key calls it.</summary>
    public string Label => IsKnownByContent ? $"given as {Key}" : Input.Reference;
}
