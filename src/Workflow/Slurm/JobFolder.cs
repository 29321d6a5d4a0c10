using Quadrat.Core.Problems;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Slurm;

/// <summary>What a worker needs to run one job without the database: which job, its key's facts, and its inputs.</summary>
public sealed record WorkOrder(
    string Pipeline,
    string Job,
    string Profile,
    IReadOnlyDictionary<string, string> Facts,
    IReadOnlyDictionary<string, Entry> Inputs
);

/// <summary>A worker's answer: an entry, or else why there is none.</summary>
public sealed record WorkReceipt(
    Entry? Entry,
    double Seconds,
    string Failure,
    ExitCode ExitCode,
    IReadOnlyList<Finding>? Findings = null,
    string? DamagedTable = null
);

/// <summary>The files on the shared folder through which the coordinator and one cluster job speak.</summary>
public sealed record JobFolder(string Path)
{
    public string Script => Named("job.sh");

    public string Log => Named("log.txt");

    /// <summary>The number that Slurm gave the job; a restarted coordinator finds the job by it.</summary>
    internal SlurmJobId? SlurmId
    {
        get => File.Exists(Named("slurm-id")) ? SlurmJobId.Parse(File.ReadAllText(Named("slurm-id"))) : null;
        set => File.WriteAllText(Named("slurm-id"), $"{value}");
    }

    /// <summary>Whether the coordinator has given up on the job. The worker then stops, even if Slurm was not told.</summary>
    internal bool IsAbandoned => File.Exists(Named("abandoned"));

    public WorkOrder? Order
    {
        get => RecordFile.Read<WorkOrder>(Named("order"));
        set => RecordFile.Write(Named("order"), value);
    }

    public WorkReceipt? Receipt
    {
        get => RecordFile.Read<WorkReceipt>(Named("receipt"));
        set => RecordFile.Write(Named("receipt"), value);
    }

    public static string Parent(Workspace workspace) => System.IO.Path.Combine(workspace.DerivedFolder, "jobs");

    internal void MarkAbandoned() => File.WriteAllText(Named("abandoned"), "");

    public void Delete()
    {
        if (Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }

    private string Named(string name) => System.IO.Path.Combine(Path, name);
}
