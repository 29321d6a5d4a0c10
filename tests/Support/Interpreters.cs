using Xunit;

namespace Quadrat.Support;

/// <summary>R and Python, which the tests of script stages need and the others do not.</summary>
public static class Interpreters
{
    /// <summary>Skips the test unless the interpreter for a script of this name is on the PATH.</summary>
    public static void Require(string script)
    {
        var command = script.EndsWith(".R", StringComparison.Ordinal) ? "Rscript" : "python3";
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Assert.SkipUnless(folders.Any(folder => File.Exists(Path.Combine(folder, command))), $"{command} is not installed.");
    }
}
