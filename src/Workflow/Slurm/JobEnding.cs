using Quadrat.Core.Problems;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Slurm;

/// <summary>A job that has left the queue without a usable result, and what to tell the user about it.</summary>
/// <param name="State">Null if the controller no longer knows the job.</param>
internal sealed record JobEnding(Workspace Workspace, JobFolder Folder, SlurmJobId Id, string? State)
{
    private const int LogLinesShown = 15;

    /// <summary>Whether Slurm stopped the job from outside, so that the worker had no chance to answer.</summary>
    public bool WasStopped => State is not (null or "COMPLETED" or "FAILED" or SlurmQueue.Unknown);

    /// <summary>Slurm opens the log before the job starts, so a job that ran and left none wrote to some other disk.</summary>
    public bool LeftNoTrace => !WasStopped && Folder.Receipt is null && !File.Exists(Folder.Log);

    public QuadratException Explain(TimeSpan fileWait)
    {
        var slowFolder = $"If the shared folder is only slow, raise \"file_wait\" in {SlurmSettings.FileName}.";
        var waited = $"after {fileWait.TotalSeconds:0} seconds";
        if (LeftNoTrace)
        {
            var cause = $"Slurm job {Id.Number} has ended, and {waited} not even its log is there.";
            return NodeVisibility.Refusal(Workspace, $"{cause} {slowFolder}");
        }

        var log = $"Its log is {Workspace.Relative(Folder.Log)}";
        var lastLines = File.Exists(Folder.Log) ? File.ReadLines(Folder.Log).TakeLast(LogLinesShown) : [];
        return Folder.Receipt switch
        {
            { Entry: not null } => new QuadratException(
                $"Slurm job {Id.Number} finished, but its tables were not in the store {waited}. {slowFolder}"
            ),
            { Findings: { } findings } => new BadDataException(findings),
            { DamagedTable: { } hash } => new DamagedStoreException(hash),
            { } receipt => new QuadratException($"{receipt.Failure}\nSlurm job {Id.Number} failed. {log}.", receipt.ExitCode),
            null => new QuadratException(
                string.Join("\n  ", [$"Slurm job {Id.Number} {DescribeState(slowFolder)} {log}:", .. lastLines])
            ),
        };
    }

    private string DescribeState(string slowFolder) =>
        State switch
        {
            "TIMEOUT" => "timed out. Raise \"time\" in the slurm settings.",
            "OUT_OF_MEMORY" => "ran out of memory. Raise \"memory\" in the slurm settings.",
            "CANCELLED" => "was cancelled.",
            null or "COMPLETED" =>
                $"ended without a result. Every node must see the workspace and Quadrat at the same paths. {slowFolder}",
            _ => $"failed ({State}).",
        };
}
