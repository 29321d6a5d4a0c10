namespace Quadrat.Cli.Runs;

/// <summary>What <c>run</c>, <c>check</c> or <c>watch</c> was asked to bring up to date, and how.</summary>
internal sealed record RunRequest(IReadOnlyList<string> Names, string Profile, int Jobs)
{
    public bool Force { get; init; }

    public bool OnSlurm { get; init; }

    /// <summary>Stop after ingest, cleaning and the data checks.</summary>
    public bool ChecksOnly { get; init; }

    /// <summary>The request as the history shows it.</summary>
    public string CommandLine
    {
        get
        {
            var words = string.Join(' ', Names.Prepend(ChecksOnly ? "check" : "run"));
            return Force ? $"{words} --force" : words;
        }
    }
}
