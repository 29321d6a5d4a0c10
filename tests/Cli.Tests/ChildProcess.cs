using System.Diagnostics;

namespace Quadrat.Cli.Tests;

/// <summary>A program run as a whole process, so that a test can kill or interrupt it.</summary>
public sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _errors;

    public ChildProcess(string folder, IReadOnlyList<string> words, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(words[0], words.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        (_output, _errors) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
    }

    public static IReadOnlyList<string> QuadratWords { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "quadrat.dll")];

    public bool HasEnded => _process.HasExited;

    public static ChildProcess Quadrat(string folder, params string[] arguments) => new(folder, [.. QuadratWords, .. arguments]);

    public static CommandResult Run(string folder, params string[] words)
    {
        using var child = new ChildProcess(folder, words);
        return child.Finish();
    }

    /// <summary>Polls for something that another process brings about.</summary>
    public static void WaitUntil(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
        {
            Assert.True(waited.Elapsed < Patience, "The awaited event never came.");
        }
    }

    public bool EndsWithin(TimeSpan time) => _process.WaitForExit(time);

    public CommandResult Finish()
    {
        Assert.True(_process.WaitForExit(Patience), "The process never ended.");
        return new CommandResult(_process.ExitCode, _output.Result, _errors.Result);
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Interrupt() => Run(".", "sh", "-c", $"kill -TERM {_process.Id}").Expect(0);

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
