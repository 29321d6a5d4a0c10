using Quadrat.Core.Configuration;

namespace Quadrat.Workflow.Slurm;

/// <summary>What a job asks of the cluster, in <c>sbatch</c>'s own notation. Null leaves the choice to the cluster.</summary>
public sealed record SlurmResources(string? Partition, string? Time, string? Memory, string? Account, int? Cpus)
{
    public static SlurmResources Read(Settings settings) =>
        new(
            settings.OptionalText("partition"),
            settings.OptionalText("time"),
            settings.OptionalText("memory"),
            settings.OptionalText("account"),
            settings.Has("cpus") ? settings.Integer("cpus", min: 1, max: 1024) : null
        );

    public SlurmResources Or(SlurmResources fallback) =>
        new(
            Partition ?? fallback.Partition,
            Time ?? fallback.Time,
            Memory ?? fallback.Memory,
            Account ?? fallback.Account,
            Cpus ?? fallback.Cpus
        );

    public IEnumerable<string> ToArguments() =>
        new (string Flag, object? Value)[]
        {
            ("partition", Partition),
            ("time", Time),
            ("mem", Memory),
            ("account", Account),
            ("cpus-per-task", Cpus),
        }
            .Where(option => option.Value is not null)
            .Select(option => $"--{option.Flag}={option.Value}");
}
