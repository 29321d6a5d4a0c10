namespace Quadrat.Cli.Runs;

/// <summary>How to start Quadrat again, as a cluster job must.</summary>
internal static class ThisProgram
{
    /// <summary>The words that start this same build of Quadrat, whether it runs as a tool or through <c>dotnet</c>.</summary>
    public static IReadOnlyList<string> CommandLine =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(ThisProgram).Assembly.Location]
            : [Environment.ProcessPath!];
}
