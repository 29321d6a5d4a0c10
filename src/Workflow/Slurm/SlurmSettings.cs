using Quadrat.Core.Configuration;
using Quadrat.Workflow.Pipelines;

namespace Quadrat.Workflow.Slurm;

/// <summary>The <c>slurm</c> section of a workspace's settings file.</summary>
/// <param name="FileWait">How long a file written on one machine may take to appear on another.</param>
/// <param name="ControllerWait">How long Slurm's controller may stay silent before the run gives up.</param>
internal sealed record SlurmSettings(SlurmResources Resources, int MaxJobs, TimeSpan FileWait, TimeSpan ControllerWait)
{
    public const string FileName = "quadrat.toml";

    private const double SecondsInAWeek = 7 * 24 * 3600;

    public static SlurmSettings Read(Workspace workspace)
    {
        var path = Path.Combine(workspace.Root, FileName);
        var mistakes = new Mistakes(FileName);
        var file = new Settings(File.Exists(path) ? TomlFile.Read(path, FileName) : Setting.EmptySection(1), "", mistakes);
        var slurm = file.Section("slurm");
        var settings = new SlurmSettings(
            SlurmResources.Read(slurm),
            slurm.Integer("max_jobs", 100, min: 1),
            TimeSpan.FromSeconds(slurm.Number("file_wait", 90, min: 0, max: SecondsInAWeek)),
            TimeSpan.FromSeconds(slurm.Number("controller_wait", 1800, min: 0, max: SecondsInAWeek))
        );
        file.RejectUnknownKeys();
        mistakes.ThrowIfAny();
        return settings;
    }
}
