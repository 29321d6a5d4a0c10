using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Quadrat.Core.Stages;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Gillespie;

/// <summary>
/// Runs replicates side by side in vector lanes, refilling each lane as its replicate ends. A replicate draws from its own
/// stream, so it is the same in any lane, beside any others and whatever times are recorded.
/// </summary>
internal sealed class Simulator
{
    // Several vectors' worth, so that the processor has other work while one waits for a logarithm or a division.
    private const int Lanes = 64;
    private const int StepsBetweenChecks = 1 << 14;

    private readonly EventSystem _system;
    private readonly Tally _tally;
    private readonly SimulationFaults _faults;
    private readonly LaneProgram _program;
    private readonly LaneStreams _streams = new(Lanes);
    private readonly SeriesCursors _series;
    private readonly ArraySegment<double> _time,
        _due,
        _signal,
        _window,
        _barrier,
        _rateTime;
    private readonly ArraySegment<double>[] _counts,
        _countsBefore;
    private readonly (int Replicate, int Recorded, long FirstStep)[] _occupants = new (int, int, long)[Lanes];
    private readonly double[] _state;
    private readonly ulong _seed;
    private int _active,
        _nextReplicate,
        _endReplicate;
    private long _steps;

    public Simulator(SimulationJob job, Tally tally)
    {
        (_system, _seed, _tally, _faults) = (job.System, job.Seed, tally, new SimulationFaults(job));
        _program = new LaneProgram(new StepRule(_system, job.Scenario.IsNaive).Assignments, Lanes, Lane.Inputs);
        _series = new SeriesCursors(_system, _program);
        (_time, _due, _signal) = (_program[Lane.Time.Name], _program[Lane.Due.Name], _program[Lane.Signal.Name]);
        (_window, _barrier, _rateTime) = (_program[Lane.Window.Name], _program[Lane.Barrier.Name], _program[Lane.RateTime.Name]);
        string[] counted = [.. _system.States, Lane.EventCount.Name];
        _counts = [.. counted.Select(name => _program[name])];
        _countsBefore = [.. counted.Select(name => _program[Lane.Before(name)])];
        _state = new double[_system.States.Count];
        _faults.RequireNotStoppedAtStart();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int firstReplicate, int count, Work work)
    {
        (_nextReplicate, _endReplicate) = (firstReplicate, firstReplicate + count);
        for (_active = 0; _active < Math.Min(count, Lanes); _active++)
        {
            Start(_active);
        }

        Span<double> waitDraws = _program[Lane.WaitDraw.Name],
            eventDraws = _program[Lane.EventDraw.Name];
        var signals = MemoryMarshal.Cast<double, long>(_signal.AsSpan());
        while (_active > 0)
        {
            _streams.Draw(_active, waitDraws, eventDraws);
            _program.Run(_active);

            // From the last lane down, since an ending replicate may give its lane to the last.
            for (var lane = _active; (lane = signals[..lane].LastIndexOfAnyExcept(0)) >= 0;)
            {
                Attend(lane);
            }

            if (++_steps % StepsBetweenChecks == 0)
            {
                CheckLimits();
                work.Progress((double)(_nextReplicate - firstReplicate - _active) / count);
            }
        }
    }

    private void Start(int lane)
    {
        _streams.Start(lane, _seed, _nextReplicate);
        _occupants[lane] = (_nextReplicate++, 0, _steps);
        for (var i = 0; i < _counts.Length; i++)
        {
            _counts[i][lane] = i < _state.Length ? _system.Initial[i] : 0;
        }

        _time[lane] = _due[lane] = 0;
        _window[lane] = _system.Until / 100;
        _barrier[lane] = _series.MoveTo(lane, 0);
    }

    private void Attend(int lane)
    {
        var (time, signal, times) = (_time[lane], (int)_signal[lane], _tally.Times);
        ref var occupant = ref _occupants[lane];
        var before = Gather(_countsBefore, lane);
        if (signal == StepRule.BadRateSignal)
        {
            throw _faults.BadRate(_rateTime[lane], before);
        }

        for (; occupant.Recorded < times.Length && times[occupant.Recorded] <= time; occupant.Recorded++)
        {
            _tally.Record(occupant.Replicate, occupant.Recorded, before);
        }

        if (time >= _system.Until || signal == StepRule.StopSignal)
        {
            Finish(lane, time >= _system.Until ? _countsBefore : _counts);
        }
        else if (signal == StepRule.NegativeCountSignal)
        {
            throw _faults.NegativeCount(time, [.. before], Gather(_counts, lane));
        }
        else
        {
            _barrier[lane] = time < _barrier[lane] ? _barrier[lane] : _series.MoveTo(lane, time);
            _due[lane] = occupant.Recorded < times.Length ? Math.Min(_barrier[lane], times[occupant.Recorded]) : _barrier[lane];
        }
    }

    private void Finish(int lane, ArraySegment<double>[] counts)
    {
        CheckLimit(lane, counts);
        _tally.Finish(Math.Min(_time[lane], _system.Until), Gather(counts, lane), counts[^1][lane]);
        if (_nextReplicate < _endReplicate)
        {
            Start(lane);
            return;
        }

        _program.CopyLane(--_active, lane);
        _streams.CopyLane(_active, lane);
        _occupants[lane] = _occupants[_active];
    }

    private void CheckLimits()
    {
        for (var lane = 0; lane < _active; lane++)
        {
            CheckLimit(lane, _counts);
        }
    }

    private void CheckLimit(int lane, ArraySegment<double>[] counts) =>
        _faults.RequireWithinLimit(
            counts[^1][lane],
            _steps - _occupants[lane].FirstStep,
            Math.Min(_time[lane], _system.Until),
            Gather(counts, lane)
        );

    private double[] Gather(ArraySegment<double>[] counts, int lane)
    {
        for (var i = 0; i < _state.Length; i++)
        {
            _state[i] = counts[i][lane];
        }

        return _state;
    }
}
