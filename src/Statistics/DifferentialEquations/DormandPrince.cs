using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Quadrat.Statistics.DifferentialEquations;

/// <summary>One step of the Runge–Kutta pair of Dormand and Prince (1980), with Shampine's fourth-order interpolant.</summary>
internal sealed class DormandPrince(RatesOfChange rates, int size)
{
    private static readonly double[] Nodes = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    private static readonly double[][] Weights =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] ErrorWeights =
    [
        71.0 / 57600,
        0,
        -71.0 / 16695,
        71.0 / 1920,
        -17253.0 / 339200,
        22.0 / 525,
        -1.0 / 40,
    ];

    private static readonly double[] InterpolantWeights =
    [
        -12715105075.0 / 11282082432,
        0,
        87487479700.0 / 32700410799,
        -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632,
        -1453857185.0 / 822651844,
        69997945.0 / 29380423,
    ];

    private readonly Vector<double>[][] _slopes = [.. Nodes.Select(_ => Padded(size))];
    private readonly Vector<double>[] _start = Padded(size);
    private readonly Vector<double>[] _end = Padded(size);
    private readonly Vector<double>[] _between = Padded(size);

    public double StartTime { get; private set; }

    public double EndTime { get; private set; }

    public void StartAt(double time, ReadOnlySpan<double> state)
    {
        StartTime = time;
        state.CopyTo(Cells(_start));
        rates(time, state, Cells(_slopes[0]));
    }

    /// <summary>Starts from the end of the last attempt, whose last slope is the next one's first.</summary>
    public void Continue()
    {
        StartTime = EndTime;
        _end.AsSpan().CopyTo(_start);
        (_slopes[0], _slopes[^1]) = (_slopes[^1], _slopes[0]);
    }

    /// <summary>Attempts a step and gives its root mean square error in units of the tolerance.</summary>
    public double Attempt(double endTime, double relativeTolerance, double absoluteTolerance)
    {
        EndTime = endTime;
        var step = endTime - StartTime;
        for (var stage = 1; stage < Nodes.Length; stage++)
        {
            for (var i = 0; i < _end.Length; i++)
            {
                _end[i] = _start[i] + step * Combined(Weights[stage], i);
            }

            rates(StartTime + Nodes[stage] * step, Cells(_end), Cells(_slopes[stage]));
        }

        var squares = Vector<double>.Zero;
        var floor = Vector.Create(Math.Max(absoluteTolerance, double.Epsilon));
        for (var i = 0; i < _end.Length; i++)
        {
            var tolerance = floor + relativeTolerance * Vector.Max(Vector.Abs(_start[i]), Vector.Abs(_end[i]));
            var error = step * Combined(ErrorWeights, i) / tolerance;
            squares += error * error;
        }

        return Math.Sqrt(Vector.Sum(squares) / Math.Max(size, 1));
    }

    /// <summary>The state at a time within the last attempt, valid until the next call.</summary>
    public ReadOnlySpan<double> StateAt(double time)
    {
        if (time == EndTime)
        {
            return Cells(_end);
        }

        var step = EndTime - StartTime;
        var done = (time - StartTime) / step;
        var left = (EndTime - time) / step;
        for (var i = 0; i < _end.Length; i++)
        {
            var change = _end[i] - _start[i];
            var bend = step * _slopes[0][i] - change;
            var twist = change - step * _slopes[^1][i] - bend + left * step * Combined(InterpolantWeights, i);
            _between[i] = _start[i] + done * (change + left * (bend + done * twist));
        }

        return Cells(_between);
    }

    private static Vector<double>[] Padded(int size) => new Vector<double>[(size - 1) / Vector<double>.Count + 1];

    private Span<double> Cells(Vector<double>[] vectors) => MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan())[..size];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Combined(double[] weights, int i)
    {
        var sum = Vector<double>.Zero;
        for (var stage = 0; stage < weights.Length; stage++)
        {
            sum += weights[stage] * _slopes[stage][i];
        }

        return sum;
    }
}
