using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.DifferentialEquations;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>
/// All that is kept of a scenario's replicates: sums, whose size does not depend on how many there are, and which add up
/// across pieces. Replicate r counts towards block r mod <see cref="Blocks"/>, so that blocks can be bootstrapped.
/// </summary>
internal sealed class ReplicateSums
{
    /// <summary>The first few replicates are also kept singly, each as a further block.</summary>
    public const int ExamplePaths = 5;

    public const string SumColumn = "sum";

    // The sums at the end start with these three counts. Those of the states follow, and then those of the outcomes.
    private const int Replicates = 0;
    private const int Events = 1;
    private const int Stopped = 2;
    private const int FirstState = 3;

    private readonly EventSystem _system;
    private readonly RatesOfChange _outcomesAt;
    private readonly double[] _outcomes;
    private readonly double[] _atEnd;
    private readonly double[] _overTime;
    private readonly Dictionary<(int State, long Count), long> _endings = [];

    public ReplicateSums(EventSystem system, IReadOnlyList<Expression> outcomes, double[] times, int blocks)
    {
        _system = system;
        Times = times;
        Blocks = blocks;
        _outcomesAt = system.Evaluator(outcomes);
        _outcomes = new double[outcomes.Count];
        _atEnd = new double[FirstState + 2 * system.States.Count + 4 * outcomes.Count];
        _overTime = new double[(blocks + ExamplePaths) * times.Length * Width];
    }

    public double[] Times { get; }

    public int Blocks { get; }

    public long ReplicateCount => (long)_atEnd[Replicates];

    public long EventCount => (long)_atEnd[Events];

    public long StoppedCount => (long)_atEnd[Stopped];

    public double[] Sums => [.. _atEnd, .. _overTime];

    /// <summary>A cell holds a count of replicates, and then each state's sum and sum of squares.</summary>
    private int Width => 1 + 2 * _system.States.Count;

    public void Record(int replicate, int timeIndex, ReadOnlySpan<double> state)
    {
        AddState(Cell(replicate % Blocks, timeIndex), state);
        if (replicate < ExamplePaths)
        {
            AddState(Cell(Blocks + replicate, timeIndex), state);
        }
    }

    public void Finish(double time, ReadOnlySpan<double> state, double events)
    {
        _atEnd[Replicates]++;
        _atEnd[Events] += events;
        _atEnd[Stopped] += time < _system.Until ? 1 : 0;
        for (var i = 0; i < state.Length; i++)
        {
            AddValue(_atEnd.AsSpan(FirstState + 2 * i), state[i] - _system.Initial[i]);
            CollectionsMarshal.GetValueRefOrAddDefault(_endings, (i, ToFourDigits((long)state[i])), out _)++;
        }

        _outcomesAt(time, state, _outcomes);
        for (var i = 0; i < _outcomes.Length; i++)
        {
            if (double.IsFinite(_outcomes[i]))
            {
                var cell = OutcomeCell(i);
                cell[0]++;
                AddValue(cell[1..], _outcomes[i]);
                cell[3] += _outcomes[i] is 0 or 1 ? 1 : 0;
            }
        }
    }

    /// <summary>A state among the replicates of one block that had not stopped by a time.</summary>
    public Moments At(int timeIndex, int state, int block)
    {
        var cell = Cell(block, timeIndex);
        return new Moments(cell[0], cell[1 + 2 * state], cell[2 + 2 * state], _system.Initial[state]);
    }

    public Moments At(int timeIndex, int state) =>
        Enumerable.Range(0, Blocks).Select(block => At(timeIndex, state, block)).Aggregate((a, b) => a + b);

    public Moments AtEnd(int state) =>
        new(ReplicateCount, _atEnd[FirstState + 2 * state], _atEnd[FirstState + 2 * state + 1], _system.Initial[state]);

    /// <summary>An outcome among the replicates in which it is defined.</summary>
    public Moments Outcome(int index) => new(OutcomeCell(index)[0], OutcomeCell(index)[1], OutcomeCell(index)[2]);

    public bool IsYesOrNo(int outcome) => OutcomeCell(outcome)[3] == OutcomeCell(outcome)[0];

    /// <summary>How many replicates ended at each count of a state, in rising order.</summary>
    public IReadOnlyList<(long Count, long Replicates)> Endings(int state) =>
        [.. _endings.Where(ending => ending.Key.State == state).Select(ending => (ending.Key.Count, ending.Value)).Order()];

    public StageOutput Save()
    {
        var endings = new TableBuilder("state", "count", "replicates");
        foreach (var ((state, count), replicates) in _endings.OrderBy(ending => ending.Key))
        {
            endings.Add(state, count, replicates);
        }

        return new StageOutput()
            .Add(StageOutput.Main, new Table(new NumberColumn(SumColumn, Sums)))
            .Add("endings", endings.Build());
    }

    public void AddSums(ReadOnlySpan<double> sums)
    {
        TensorPrimitives.Add(_atEnd, sums[.._atEnd.Length], _atEnd);
        TensorPrimitives.Add(_overTime, sums[_atEnd.Length..], _overTime);
    }

    public void Add(IStageRun run, PieceInput saved)
    {
        AddSums(run.Read(saved).Numbers(SumColumn));
        var endings = run.Read(saved, "endings");
        var rows = endings.Numbers("state").Zip(endings.Numbers("count"), endings.Numbers("replicates"));
        foreach (var (state, count, replicates) in rows)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_endings, ((int)state, (long)count), out _) += (long)replicates;
        }
    }

    // Rounding bounds the number of distinct counts, however many replicates there are.
    private static long ToFourDigits(long count) => count < 10_000 ? count : 10 * ToFourDigits(count / 10);

    private static void AddValue(Span<double> sums, double value)
    {
        sums[0] += value;
        sums[1] += value * value;
    }

    private void AddState(Span<double> cell, ReadOnlySpan<double> state)
    {
        cell[0]++;
        for (var i = 0; i < state.Length; i++)
        {
            AddValue(cell[(1 + 2 * i)..], state[i] - _system.Initial[i]);
        }
    }

    private Span<double> Cell(int block, int timeIndex) => _overTime.AsSpan((block * Times.Length + timeIndex) * Width, Width);

    /// <summary>The number of defined values, their sum, the sum of their squares, and how many were 0 or 1.</summary>
    private Span<double> OutcomeCell(int index) => _atEnd.AsSpan(FirstState + 2 * _system.States.Count + 4 * index, 4);
}
