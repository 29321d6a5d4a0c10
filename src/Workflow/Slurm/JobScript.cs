namespace Quadrat.Workflow.Slurm;

public static class JobScript
{
    /// <summary>A shell script that runs one command, each word quoted so that no path or name is read as shell syntax.</summary>
    public static string For(IEnumerable<string> words) =>
        $"#!/bin/sh\nexec {string.Join(' ', words.Select(word => $"'{word.Replace("'", "'\\''")}'"))}\n";
}
