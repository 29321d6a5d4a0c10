using System.ComponentModel;
using System.Diagnostics;

namespace Quadrat.Transform.Scripts;

/// <summary>The installed program that runs a language's scripts.</summary>
internal sealed record Interpreter(string Path, string Version)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>
    /// Null if there is none. Planning asks this even where scripts are not allowed, so no workspace has a say.
    /// </summary>
    public static Interpreter? Find(ScriptLanguage language)
    {
        string[] commands = Environment.GetEnvironmentVariable(language.Variable) is { Length: > 0 } named
            ? [named]
            : language.Commands;
        return commands.Select(Locate).OfType<string>().Select(AskVersion).FirstOrDefault(found => found is not null);
    }

    /// <summary>
    /// Searches the PATH alone. .NET's own search would try the current folder first, which may be the workspace.
    /// </summary>
    public static string? Locate(string command)
    {
        if (System.IO.Path.IsPathFullyQualified(command))
        {
            return File.Exists(command) ? command : null;
        }

        var name = OperatingSystem.IsWindows() ? $"{command}.exe" : command;
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(System.IO.Path.PathSeparator)
            .Where(System.IO.Path.IsPathFullyQualified)
            .Select(folder => System.IO.Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
    }

    private static Interpreter? AskVersion(string path)
    {
        // Version managers choose by files in the current folder, so it must not be the workspace.
        var start = new ProcessStartInfo(path, ["--version"])
        {
            WorkingDirectory = System.IO.Path.GetPathRoot(path),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using var process = Process.Start(start)!;
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                return null;
            }

            // Older releases of both languages answer on standard error.
            var answer = process.StandardOutput.ReadLine() ?? process.StandardError.ReadLine();
            return process.ExitCode == 0 && answer is not null ? new Interpreter(path, answer.Trim()) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
