namespace Quadrat.Statistics.Sampling;

/// <summary>
/// How the trajectories of the last two windows of warm-up turned. Earlier ones ran in coordinates that have since been bettered.
/// </summary>
internal sealed class RecentTurns
{
    private const int FewestTurns = 40;
    private const double LeastRegularShare = 0.9;

    private List<bool> _latest = [];

    /// <summary>Whether nearly all turned as they would on a normal posterior, so that one length suits every part of it.</summary>
    public bool AreRegular { get; private set; }

    public void AddWindow(IEnumerable<bool> turns)
    {
        var previous = _latest;
        _latest = [.. turns];
        var count = previous.Count + _latest.Count;
        var regular = previous.Concat(_latest).Count(isRegular => isRegular);
        AreRegular = count >= FewestTurns && regular >= LeastRegularShare * count;
    }
}
