using System.Runtime.CompilerServices;
using Quadrat.Core.Stages;
using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Gillespie;

/// <summary>
/// Runs replicates side by side in vector lanes, refilling each lane as its replicate ends. A replicate draws from its own
/// stream, so it is the same in any lane, beside any others and whatever times are recorded.
/// </summary>
internal sealed class Simulator
{
    // Many vectors' worth, so that the processor has other work while one waits, and the cost of a call is spread thin.
    private const int Lanes = 128;
    private const int StepsBetweenChecks = 1 << 14;

    private readonly EventSystem _system;
    private readonly ulong _seed;
    private readonly SimulationFaults _faults;
    private readonly RatesOfChange _stopWhen;
    private readonly StepRule _rule;
    private readonly LaneProgram _program;
    private readonly LaneColumns _columns;
    private readonly LaneStreams _streams = new(Lanes);
    private readonly SeriesCursors _series;
    private readonly LaneInterventions _interventions;
    private readonly LaneRecords _records;
    private int _active;
    private int _nextReplicate;
    private int _endReplicate;
    private long _steps;

    public Simulator(SimulationJob job, ReplicateSums tally)
    {
        _system = job.System;
        _seed = job.Seed;
        _records = new LaneRecords(tally, Lanes);
        _faults = new SimulationFaults(job);
        _stopWhen = _system.Evaluator([_system.StopWhen]);
        _rule = new StepRule(_system, job.Scenario.IsNaive);
        _program = new LaneProgram(_rule.Assignments, Lanes, Lane.Inputs(_system), fusedSums: _rule.Totals);
        _columns = new LaneColumns(_program, _system.States);
        _series = new SeriesCursors(_system, _program);
        _interventions = new LaneInterventions(job, _program, _faults);
        if (HasStopped(_system.Initial))
        {
            throw _faults.StoppedAtStart();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int firstReplicate, int count, Work work)
    {
        _nextReplicate = firstReplicate;
        _endReplicate = firstReplicate + count;
        for (_active = 0; _active < Math.Min(count, Lanes); _active++)
        {
            Start(_active);
        }

        Span<double> waitDraws = _program[Lane.WaitDraw.Name];
        Span<double> eventDraws = _program[Lane.EventDraw.Name];
        var signals = _columns.Signal;
        while (_active > 0)
        {
            _streams.Draw(_active, waitDraws, eventDraws);
            _program.Run(_active);
            _steps++;
            if (LaneSignals.HasAny(signals[.._active]))
            {
                AttendToSignals(signals);
            }

            if (_steps % StepsBetweenChecks == 0)
            {
                CheckLimits();
                work.Progress((double)(_nextReplicate - firstReplicate - _active) / count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AttendToSignals(Span<double> signals)
    {
        // From the last lane down, since an ending replicate may give its lane to the last.
        var lane = LaneSignals.Last(signals[.._active]);
        while (lane >= 0)
        {
            Attend(lane);
            lane = LaneSignals.Last(signals[..lane]);
        }
    }

    private void Start(int lane)
    {
        var replicate = _nextReplicate++;
        _streams.Start(lane, _seed, replicate);
        _records.Start(lane, replicate, _steps);
        _interventions.Start(lane, replicate);
        _columns.SetCounts(lane, _system.Initial);
        _columns.IdleSteps[lane] = 0;
        _columns.Time[lane] = 0;
        _columns.Window[lane] = _system.Until / 100;
        _columns.Barrier[lane] = 0;
        SetDue(lane);
    }

    /// <summary>Does what a step left undone: records the times that it passed, intervenes, or ends the replicate.</summary>
    private void Attend(int lane)
    {
        var signal = (int)_columns.Signal[lane];
        var time = _columns.Time[lane];
        if (signal == StepRule.BadRateSignal)
        {
            throw _faults.BadRate(_columns.RateTime[lane], _columns.CountsBefore(lane));
        }

        // The wait for an event has no memory, so one that would come too late is simply dropped.
        var interventionTime = _interventions.NextTime(lane);
        var limit = Math.Min(interventionTime, _system.Until);
        var isTooLate = time >= limit;
        if (isTooLate)
        {
            time = limit;
            _columns.UndoStep(lane, time);
            _columns.IdleSteps[lane] += _rule.Thins ? 0 : 1;
        }

        _records.RecordBefore(lane, time, _columns.CountsBefore(lane));
        if (signal == StepRule.NegativeCountSignal && !isTooLate)
        {
            throw _faults.NegativeCount(time, [.. _columns.CountsBefore(lane)], _columns.Counts(lane));
        }

        var state = _columns.Counts(lane);
        if (time == interventionTime)
        {
            _interventions.ApplyDue(lane, state);
        }
        else if (signal == StepRule.TriggerSignal && !isTooLate)
        {
            _interventions.ApplyTriggered(lane, time, state);
        }

        if (time == _system.Until)
        {
            _records.RecordBefore(lane, double.PositiveInfinity, state);
            Finish(lane, state);
        }
        else if ((isTooLate || signal != StepRule.DueSignal) && HasStopped(state))
        {
            Finish(lane, state);
        }
        else
        {
            _columns.SetCounts(lane, state);
            SetDue(lane);
        }
    }

    private bool HasStopped(double[] state)
    {
        var truth = 0.0;
        _stopWhen(0, state, new Span<double>(ref truth));
        return truth != 0;
    }

    private void SetDue(int lane)
    {
        var time = _columns.Time[lane];
        if (time >= _columns.Barrier[lane])
        {
            _columns.Barrier[lane] = Math.Min(_series.MoveTo(lane, time), _interventions.NextTime(lane));
        }

        _columns.Due[lane] = Math.Min(_columns.Barrier[lane], _records.NextTime(lane));
    }

    private void Finish(int lane, double[] state)
    {
        CheckLimit(lane, state);
        _records.Finish(_columns.Time[lane], state, EventsOf(lane));
        if (_nextReplicate < _endReplicate)
        {
            Start(lane);
            return;
        }

        _active--;
        _program.CopyLane(_active, lane);
        _streams.CopyLane(_active, lane);
        _interventions.CopyLane(_active, lane);
        _records.CopyLane(_active, lane);
    }

    private void CheckLimits()
    {
        for (var lane = 0; lane < _active; lane++)
        {
            CheckLimit(lane, _columns.Counts(lane));
        }
    }

    private void CheckLimit(int lane, double[] state) =>
        _faults.RequireWithinLimit(EventsOf(lane), StepsOf(lane), _columns.Time[lane], state);

    private long StepsOf(int lane) => _steps - _records.FirstStep(lane);

    private double EventsOf(int lane) => StepsOf(lane) - _columns.IdleSteps[lane];
}
