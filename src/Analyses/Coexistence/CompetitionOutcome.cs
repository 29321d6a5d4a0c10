namespace Quadrat.Analyses.Coexistence;

/// <summary>Where competition between two species ends.</summary>
internal enum CompetitionOutcome
{
    Coexist,

    /// <summary>Neither invades the other, so whichever comes first stays.</summary>
    Priority,
    FirstWins,
    SecondWins,

    /// <summary>Neither species persists.</summary>
    Neither,

    /// <summary>A species that can establish has nothing to check it when dense, since it or the pair is facilitated.</summary>
    Unbounded,
}
