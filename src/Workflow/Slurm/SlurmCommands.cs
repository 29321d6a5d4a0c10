using System.ComponentModel;
using System.Diagnostics;
using Quadrat.Core.Problems;

namespace Quadrat.Workflow.Slurm;

/// <summary>A job as <c>squeue</c> lists it.</summary>
internal sealed record QueuedJob(string Number, string State, string Name);

/// <summary>Slurm's own commands, started without a shell. Each throws <see cref="SlurmRefusal"/> when it fails.</summary>
internal static class SlurmCommands
{
    /// <summary>Variables with which a user's profile would filter what is listed or cancelled, or make one job many.</summary>
    private static readonly string[] IgnoredVariables = ["SQUEUE_", "SCANCEL_", "SINFO_", "SBATCH_WAIT", "SBATCH_ARRAY_INX"];

    public static SlurmJobId Submit(JobFolder folder, string name, SlurmResources resources)
    {
        // The log is named relative to the job's folder, since sbatch reads % in a path as a pattern.
        string[] arguments =
        [
            "--parsable",
            $"--job-name={name}",
            $"--output={Path.GetFileName(folder.Log)}",
            .. resources.ToArguments(),
            folder.Script,
        ];
        var answer = Run("sbatch", arguments, folder.Path);

        // A site's wrapper may print a notice beside the number.
        return Lines(answer).Select(SlurmJobId.Parse).LastOrDefault(id => id is not null)
            ?? throw new SlurmRefusal($"sbatch gave no job number, but \"{answer.Trim()}\".");
    }

    /// <summary>Each of this user's jobs that the cluster's controller remembers.</summary>
    public static List<QueuedJob> Queue(string? cluster) =>
        [.. List(cluster, "%i %T %j").Select(words => new QueuedJob(words[0], words[1], words[2]))];

    /// <summary>The unfinished job that works in a folder, for a submission whose answer was lost.</summary>
    public static SlurmJobId? FindWorkingIn(JobFolder folder, string? cluster)
    {
        var ending = $"{Path.DirectorySeparatorChar}{Path.GetFileName(folder.Path)}";
        var words = List(cluster, "%i %T %Z")
            .FirstOrDefault(words => !SlurmQueue.HasEnded(words[1]) && words[2].EndsWith(ending, StringComparison.Ordinal));
        return words is null ? null : new SlurmJobId(words[0], cluster);
    }

    public static void Cancel(SlurmJobId id) => Run("scancel", [.. On(id.Cluster), id.Number]);

    public static string[] NodeHosts() => Lines(Run("sinfo", ["--noheader", "--all", "--Node", "--format=%n"]));

    private static IEnumerable<string[]> List(string? cluster, string format)
    {
        string[] arguments =
        [
            .. On(cluster),
            "--noheader",
            "--all",
            "--states=all",
            $"--user={Environment.UserName}",
            $"--format={format}",
        ];
        return Lines(Run("squeue", arguments)).Select(line => line.Split(' ', 3)).Where(words => words.Length == 3);
    }

    private static string[] On(string? cluster) => cluster is null ? [] : [$"--clusters={cluster}"];

    private static string[] Lines(string text) =>
        text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static string Run(string command, string[] arguments, string folder = "")
    {
        var start = new ProcessStartInfo(command, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        foreach (var variable in start.Environment.Keys.Where(IsIgnored).ToList())
        {
            start.Environment.Remove(variable);
        }

        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new SlurmRefusal(errors.Result.Trim());
        }
        catch (Win32Exception)
        {
            throw new PipelineException(
                $"Slurm's {command} command was not found. Run this on the cluster's login node, or leave out --executor."
            );
        }
    }

    private static bool IsIgnored(string variable) =>
        IgnoredVariables.Any(prefix => variable.StartsWith(prefix, StringComparison.Ordinal));
}
