namespace Quadrat.Workflow.Slurm;

/// <summary>The script that Slurm runs on a node.</summary>
internal static class JobScript
{
    /// <summary>A shell script that runs one command, each word quoted so that no path or name is read as shell syntax.</summary>
    public static string For(IEnumerable<string> words, IReadOnlyDictionary<string, string>? variables = null)
    {
        var exports = variables?.Select(variable => $"export {variable.Key}={Quote(variable.Value)}\n") ?? [];
        return $"#!/bin/sh\n{string.Concat(exports)}exec {string.Join(' ', words.Select(Quote))}\n";
    }

    private static string Quote(string word) => $"'{word.Replace("'", "'\\''")}'";
}
