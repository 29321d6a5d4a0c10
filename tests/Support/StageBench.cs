using System.Runtime.ExceptionServices;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Support;

/// <summary>Runs stages of the given kinds from TOML text, as the pipeline <c>test</c> of a temporary workspace.</summary>
public sealed class StageBench(params IStageKind[] kinds) : TemporaryFolder
{
    private readonly GivenKind _given = new();

    public IReadOnlyList<JobOutcome> Outcomes { get; private set; } = [];

    /// <summary>The names of the stages that the last run did not find cached.</summary>
    public IEnumerable<string> Ran =>
        Outcomes.Where(outcome => outcome.Status == JobStatus.Ran).Select(outcome => outcome.Job.Stage);

    public IReadOnlyList<Finding> Findings => [.. Entries.SelectMany(new Store(Workspace).Findings)];

    public IReadOnlyDictionary<string, double> Results =>
        Entries
            .Select(entry => new Store(Workspace).Read(entry, StageOutput.ResultsTable)!)
            .SelectMany(table => table.Texts("key").Zip(table.Numbers("value")))
            .ToDictionary(result => result.First!, result => result.Second);

    private IEnumerable<Entry> Entries => Outcomes.Select(outcome => outcome.Entry).OfType<Entry>();

    /// <summary>An output table: <c>stage</c> or <c>stage.table</c>.</summary>
    public Table this[string reference] =>
        reference.Split('.', 2) is var names
        && Outcomes.Single(outcome => outcome.Job.Stage == names[0]).Entry is { } entry
        && new Store(Workspace).Read(entry, names.ElementAtOrDefault(1) ?? StageOutput.Main) is { } table
            ? table
            : throw new KeyNotFoundException($"The run made no table {reference}.");

    /// <summary>Adds a stage that gives this table.</summary>
    public StageBench Given(string stage, Table table)
    {
        _given.Tables[stage] = table;
        return this;
    }

    public StageBench RawFile(string name, string text) => RawFile(name, System.Text.Encoding.UTF8.GetBytes(text));

    public StageBench RawFile(string name, byte[] bytes)
    {
        Write($"data/raw/test/{name}", bytes);
        return this;
    }

    public StageBench PipelineFile(string name, string text)
    {
        Write($"pipelines/test/{name}", text);
        return this;
    }

    public Pipeline Plan(string toml, string profile = Workflow.Pipelines.PipelineFile.DefaultProfile)
    {
        Write(
            "pipelines/test.toml",
            toml + string.Concat(_given.Tables.Keys.Select(name => $"\n[stage.{name}]\nkind = \"given\""))
        );
        return Pipeline.Load(Workspace, "test", [.. kinds, _given], profile);
    }

    /// <summary>Runs every stage and throws the first failure.</summary>
    public StageBench Run(string toml, int jobs = 1)
    {
        if (TryRun(toml, jobs).Outcomes.FirstOrDefault(outcome => outcome.Failure is not null)?.Failure is { } failure)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return this;
    }

    /// <summary>Runs every stage, leaving failures in <see cref="Outcomes"/>. A mistake in the TOML still throws.</summary>
    public StageBench TryRun(string toml, int jobs = 1)
    {
        var stages = Plan(toml).Stages;
        var files = new FileChecksums();
        using var executor = new LocalExecutor(jobs, files);
        Outcomes = Task.Run(() =>
            new Scheduler(new Store(Workspace), files, executor).RunAsync(stages, CancellationToken.None)
        ).Result;
        return this;
    }

    private sealed class GivenKind : IStageKind
    {
        public Dictionary<string, Table> Tables { get; } = [];

        public string Name => "given";

        public bool PreparesData => true;

        public StageAction Plan(IStagePlanner stage)
        {
            var table = Tables[stage.Name];
            stage.DependOn("given table", TableFormat.Write(table, Stream.Null));
            return _ => new StageOutput().Add(StageOutput.Main, table);
        }
    }
}
