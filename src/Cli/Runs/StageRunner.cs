using Quadrat.Cli.Output;
using Quadrat.Transform.Scripts;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Slurm;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Runs;

/// <summary>Runs the selected stages on the chosen executor: once, and again after damage to the store.</summary>
internal sealed class StageRunner(OpenWorkspace open, RunRequest request, Selection selection, Terminal terminal)
{
    private readonly OrderedDictionary<Job, JobOutcome> _outcomes = [];

    /// <summary>How each stage has ended, over all passes.</summary>
    public IReadOnlyList<JobOutcome> Outcomes => [.. _outcomes.Values];

    private IEnumerable<Job> Targets =>
        request.ChecksOnly
            ? selection.Stages.SelectMany(stage => stage.WithPieces).Where(job => job.PreparesData)
            : selection.Stages;

    private IReadOnlyList<string> WorkerCommandLine =>
        open.AllowsScripts ? [.. ThisProgram.CommandLine, ScriptKind.PermissionOption] : ThisProgram.CommandLine;

    /// <exception cref="DamagedStoreException">A stage met a damaged table, which another pass will make again.</exception>
    public void RunOnce(CancellationToken cancellation)
    {
        var stillForced = selection.Stages.Where(stage => request.Force && !_outcomes.ContainsKey(stage));
        var forced = stillForced.Select(stage => stage.Name).ToHashSet();
        using var local = new LocalExecutor(request.Jobs, open.Files);
        using var cluster = request.OnSlurm ? new SlurmExecutor(open.Workspace, request.Profile, WorkerCommandLine, local) : null;
        IExecutor executor = cluster is null ? local : cluster;
        var pass = RunDisplay.Follow(terminal, observer =>
        {
            var scheduler = new Scheduler(open.Store, open.Files, executor, observer) { Forced = forced };
            return scheduler.RunAsync(Targets, cancellation).GetAwaiter().GetResult();
        });

        foreach (var outcome in pass)
        {
            var ranInEarlierPass = _outcomes.GetValueOrDefault(outcome.Job)?.Status == JobStatus.Ran;
            if (outcome.Status != JobStatus.Cached || !ranInEarlierPass)
            {
                _outcomes[outcome.Job] = outcome;
            }
        }

        if (pass.Select(outcome => outcome.Failure).OfType<DamagedStoreException>().FirstOrDefault() is { } damage)
        {
            throw damage;
        }
    }
}
