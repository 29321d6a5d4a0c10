using Quadrat.Core.Configuration;

namespace Quadrat.Workflow.Slurm;

/// <summary>What a job asks of the cluster, in <c>sbatch</c>'s own notation. Null leaves the choice to the cluster.</summary>
internal sealed record SlurmResources(string? Partition, string? Time, string? Memory, string? Account, int? Cpus)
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

    public IEnumerable<string> ToArguments()
    {
        string?[] arguments =
        [
            Argument("partition", Partition),
            Argument("time", Time),
            Argument("mem", Memory),
            Argument("account", Account),
            Argument("cpus-per-task", Cpus),
        ];
        return arguments.OfType<string>();
    }

    private static string? Argument(string flag, object? value) => value is null ? null : $"--{flag}={value}";
}
