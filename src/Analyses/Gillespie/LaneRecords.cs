namespace Quadrat.Analyses.Gillespie;

/// <summary>Which replicate each lane runs, and how many of the recording times it has been added to the sums for.</summary>
internal sealed class LaneRecords(ReplicateSums tally, int lanes)
{
    private readonly double[] _times = tally.Times;
    private readonly (int Replicate, int Recorded, long FirstStep)[] _occupants = new (int, int, long)[lanes];

    /// <param name="step">The number of steps that the simulator has taken so far.</param>
    public void Start(int lane, int replicate, long step) => _occupants[lane] = (replicate, Recorded: 0, FirstStep: step);

    public long FirstStep(int lane) => _occupants[lane].FirstStep;

    /// <summary>The next time at which the lane is to be recorded; infinite after the last.</summary>
    public double NextTime(int lane)
    {
        var recorded = _occupants[lane].Recorded;
        return recorded < _times.Length ? _times[recorded] : double.PositiveInfinity;
    }

    /// <summary>Records a state at each time that is still due and lies before this one.</summary>
    public void RecordBefore(int lane, double time, double[] state)
    {
        ref var occupant = ref _occupants[lane];
        while (occupant.Recorded < _times.Length && _times[occupant.Recorded] < time)
        {
            tally.Record(occupant.Replicate, occupant.Recorded, state);
            occupant.Recorded++;
        }
    }

    public void Finish(double time, double[] state, double events) => tally.Finish(time, state, events);

    public void CopyLane(int from, int to) => _occupants[to] = _occupants[from];
}
