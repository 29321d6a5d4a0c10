using System.Diagnostics;
using System.Text;

namespace Quadrat.Transform.Scripts;

/// <summary>How a script ended.</summary>
/// <param name="ExitCode">Null if it ran out of time.</param>
/// <param name="Printed">The last lines of its standard output.</param>
/// <param name="LastWords">The last lines of its standard error, or of its output if it wrote no error.</param>
internal sealed record ScriptEnding(int? ExitCode, IReadOnlyList<string> Printed, IReadOnlyList<string> LastWords);

/// <summary>Runs an interpreter so that nothing it starts outlives the stage.</summary>
internal static class ScriptProcess
{
    private const int CharactersKept = 100_000;
    private const int LastLinesShown = 25;

    /// <summary>
    /// Run in a new session, this leaves a watcher that kills the whole process group once standard input closes. That reaches
    /// processes whose parents have gone, and works even when Quadrat itself is killed. The watcher is made an orphan, so that
    /// killing the script's descendants spares it.
    /// </summary>
    private const string Watched = "exec 3<&0; ( (read _ <&3; kill -s KILL 0) >/dev/null 2>&1 & ); exec \"$@\" </dev/null 3<&-";

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    public static ScriptEnding Run(string[] words, string folder, TimeSpan timeLimit, CancellationToken cancellation)
    {
        using var process = Process.Start(StartInfo(words, folder))!;
        var output = new StringBuilder();
        var errors = new StringBuilder();
        Task[] readers = [KeepEnd(process.StandardOutput, output), KeepEnd(process.StandardError, errors)];
        var hasEnded = EndsInTime(process, timeLimit, cancellation);
        if (!hasEnded)
        {
            process.Kill(entireProcessTree: true);
        }

        process.StandardInput.Close();
        Task.WaitAll(readers, Grace);
        cancellation.ThrowIfCancellationRequested();
        var printed = Lines(output);
        var lastWords = Lines(errors) is [_, ..] complaints ? complaints : printed;
        return new ScriptEnding(hasEnded ? process.ExitCode : null, printed, [.. lastWords.TakeLast(LastLinesShown)]);
    }

    private static ProcessStartInfo StartInfo(string[] words, string folder)
    {
        // The watcher needs a group of its own, or it would kill Quadrat's.
        if (OperatingSystem.IsLinux() && Interpreter.Locate("setsid") is { } newSession)
        {
            words = [newSession, "/bin/sh", "-c", Watched, "sh", .. words];
        }

        return new ProcessStartInfo(words[0], words.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,

            // Python would otherwise order its sets anew on each run, hold back its output, and follow the machine's encoding.
            Environment =
            {
                ["PYTHONHASHSEED"] = "0",
                ["PYTHONUNBUFFERED"] = "1",
                ["PYTHONUTF8"] = "1",
                ["MPLBACKEND"] = "Agg",
            },
        };
    }

    private static bool EndsInTime(Process process, TimeSpan timeLimit, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(50)))
        {
            if (cancellation.IsCancellationRequested || clock.Elapsed > timeLimit)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Reads a stream to its end in bounded memory, however much a script prints.</summary>
    private static Task KeepEnd(StreamReader reader, StringBuilder kept) =>
        Task.Factory.StartNew(
            () =>
            {
                var buffer = new char[4096];
                while (reader.Read(buffer) is > 0 and var count)
                {
                    lock (kept)
                    {
                        kept.Append(buffer, 0, count);
                        kept.Remove(0, Math.Max(0, kept.Length - CharactersKept));
                    }
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private static string[] Lines(StringBuilder kept)
    {
        lock (kept)
        {
            var text = kept.ToString().ReplaceLineEndings("\n").TrimEnd();
            return text.Length == 0 ? [] : text.Split('\n');
        }
    }
}
