using System.ComponentModel;
using System.Diagnostics;
using Polly;
using Polly.Retry;
using Quadrat.Core.Problems;

namespace Quadrat.Workflow.Slurm;

/// <summary>Slurm's own commands, started without a shell.</summary>
internal static class SlurmCommands
{
    /// <summary>A busy controller may drop a question, which is safe to ask again.</summary>
    private static readonly ResiliencePipeline Retrying = new ResiliencePipelineBuilder()
        .AddRetry(
            new RetryStrategyOptions
            {
                MaxRetryAttempts = 3,
                Delay = TimeSpan.FromSeconds(1),
                BackoffType = DelayBackoffType.Exponential,
            }
        )
        .Build();

    /// <returns>The job's number.</returns>
    public static string Submit(JobFolder folder, string name, SlurmResources resources)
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
        return Run("sbatch", arguments, folder.Path).Trim().Split(';')[0];
    }

    /// <summary>The state and job name of each of this user's jobs that the controller remembers, by job number.</summary>
    public static Dictionary<string, (string State, string Name)> Queue() =>
        Retrying
            .Execute(() =>
                Run("squeue", ["--noheader", "--all", "--states=all", $"--user={Environment.UserName}", "--format=%i %T %j"])
            )
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => line.Split(' ', 3))
            .Where(words => words.Length == 3)
            .DistinctBy(words => words[0])
            .ToDictionary(words => words[0], words => (words[1], words[2]));

    public static void Cancel(string id) => Run("scancel", [id]);

    private static string Run(string command, string[] arguments, string folder = "")
    {
        var start = new ProcessStartInfo(command, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : throw new QuadratException($"Slurm refused: {errors.Result.Trim()}");
        }
        catch (Win32Exception)
        {
            throw new PipelineException(
                $"Slurm's {command} command was not found. Run this on the cluster's login node, or leave out --executor."
            );
        }
    }
}
