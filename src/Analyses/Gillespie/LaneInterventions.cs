using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Where each lane's replicate stands among the system's interventions.</summary>
internal sealed class LaneInterventions
{
    // Tells a replicate's stream for interventions from the one for its events.
    private const int Stream = 1;

    private readonly InterventionRunner _runner;
    private readonly ulong _seed;
    private readonly (int Intervention, ArraySegment<double> Column)[] _heldColumns;
    private readonly bool[] _held;
    private readonly int[] _nextDue;
    private readonly RandomStream?[] _streams;

    public LaneInterventions(SimulationJob job, LaneProgram program, SimulationFaults faults)
    {
        var triggered = job.System.Interventions.Index().Where(next => next.Item.IsTriggered);
        _runner = new InterventionRunner(job.System, faults.Where);
        _seed = job.Seed;
        _heldColumns = [.. triggered.Select(next => (next.Index, program[Lane.Held(next.Index).Name]))];
        _held = new bool[job.System.Interventions.Count];
        _nextDue = new int[program.Length];
        _streams = new RandomStream?[program.Length];
    }

    /// <summary>The time of the lane's next intervention, or of the next turn of a condition on time.</summary>
    public double NextTime(int lane) =>
        _nextDue[lane] < _runner.Times.Length ? _runner.Times[_nextDue[lane]] : double.PositiveInfinity;

    public void Start(int lane, int replicate)
    {
        if (_held.Length == 0)
        {
            return;
        }

        _nextDue[lane] = 0;
        _streams[lane] = new RandomStream(_seed, replicate, Stream);
        Array.Clear(_held);
        SaveHeld(lane);
    }

    /// <summary>Applies what is due at <see cref="NextTime"/>.</summary>
    public void ApplyDue(int lane, double[] state)
    {
        LoadHeld(lane);
        _runner.ApplyDue(NextTime(lane), state, _held, _streams[lane]);
        _nextDue[lane]++;
        SaveHeld(lane);
    }

    public void ApplyTriggered(int lane, double time, double[] state)
    {
        LoadHeld(lane);
        _runner.ApplyTriggered(time, state, _held, _streams[lane]);
        SaveHeld(lane);
    }

    public void CopyLane(int from, int to)
    {
        _nextDue[to] = _nextDue[from];
        _streams[to] = _streams[from];
    }

    private void LoadHeld(int lane)
    {
        foreach (var (intervention, column) in _heldColumns)
        {
            _held[intervention] = column[lane] != 0;
        }
    }

    private void SaveHeld(int lane)
    {
        foreach (var (intervention, column) in _heldColumns)
        {
            column[lane] = _held[intervention] ? 1 : 0;
        }
    }
}
