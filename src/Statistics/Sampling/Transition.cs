namespace Quadrat.Statistics.Sampling;

/// <summary>What happened on the way from one draw to the next.</summary>
/// <param name="Acceptance">
/// The mean Metropolis probability of the steps, in which a step that had to be split counts as 0.
/// </param>
internal readonly record struct Transition(double Acceptance, bool Diverged, bool ReachedMaxDepth)
{
    /// <summary>
    /// Whether the trajectory turned within one period, and with no split step, as on a normal posterior. Null if it did not look
    /// for a turn.
    /// </summary>
    public bool? TurnedRegularly { get; init; }
}
