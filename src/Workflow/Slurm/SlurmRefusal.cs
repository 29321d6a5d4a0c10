using System.Text.RegularExpressions;
using Quadrat.Core.Problems;

namespace Quadrat.Workflow.Slurm;

/// <summary>One of Slurm's commands failed. Its exit code is always the same, so only its words tell the cause.</summary>
internal sealed partial class SlurmRefusal(string words) : QuadratException($"Slurm refused: {words}")
{
    public string Words => words;

    /// <summary>The controller did not answer. It may still have done what it was asked.</summary>
    public bool IsOutage => Outage().IsMatch(words);

    /// <summary>The queue holds as many jobs as this user, account or cluster may have.</summary>
    public bool IsSubmitLimit => SubmitLimit().IsMatch(words) && !OtherLimit().IsMatch(words);

    [GeneratedRegex(
        "unable to contact|connect failure|connection (refused|reset|timed out)|socket timed out|zero bytes|standby mode"
            + "|communication connection failure|transport endpoint|send failure|receive failure",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Outage();

    [GeneratedRegex("(Max|Grp)Submit|job submit limit|queue full|temporarily (unable|unavailable)", RegexOptions.IgnoreCase)]
    private static partial Regex SubmitLimit();

    // The sentence about the "job submit limit" also follows the name of a limit on time or size, which waiting cannot meet.
    [GeneratedRegex(@"\b(QOS|Assoc)(Max|Min|Grp)(?!Submit)\w+")]
    private static partial Regex OtherLimit();
}
