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
        [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    private static readonly double[] InterpolantWeights =
    [
        -12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
    ];

    private readonly double[][] _slopes = [.. Nodes.Select(_ => new double[size])];
    private readonly double[] _start = new double[size];

    public double StartTime { get; private set; }

    public double EndTime { get; private set; }

    /// <summary>The state at the end of the last attempt.</summary>
    public double[] End { get; } = new double[size];

    public void StartAt(double time, ReadOnlySpan<double> state)
    {
        StartTime = time;
        state.CopyTo(_start);
        rates(time, _start, _slopes[0]);
    }

    /// <summary>Starts from the end of the last attempt, whose last slope is the next one's first.</summary>
    public void Continue()
    {
        StartTime = EndTime;
        End.CopyTo(_start, 0);
        (_slopes[0], _slopes[^1]) = (_slopes[^1], _slopes[0]);
    }

    /// <summary>Attempts a step and gives its root mean square error in units of the tolerance.</summary>
    public double Attempt(double endTime, double relativeTolerance, double absoluteTolerance)
    {
        EndTime = endTime;
        var step = endTime - StartTime;
        for (var stage = 1; stage < Nodes.Length; stage++)
        {
            for (var i = 0; i < size; i++)
            {
                End[i] = _start[i] + step * Combined(Weights[stage], i);
            }

            rates(StartTime + Nodes[stage] * step, End, _slopes[stage]);
        }

        var sumOfSquares = 0.0;
        for (var i = 0; i < size; i++)
        {
            var tolerance = absoluteTolerance + relativeTolerance * Math.Max(Math.Abs(_start[i]), Math.Abs(End[i]));
            var error = step * Combined(ErrorWeights, i) / tolerance;
            sumOfSquares += error * error;
        }

        return Math.Sqrt(sumOfSquares / Math.Max(size, 1));
    }

    /// <summary>The state at a time within the last attempt.</summary>
    public double[] Interpolate(double time)
    {
        var step = EndTime - StartTime;
        var (done, left) = ((time - StartTime) / step, (EndTime - time) / step);
        var state = new double[size];
        for (var i = 0; i < size; i++)
        {
            var change = End[i] - _start[i];
            var bend = step * _slopes[0][i] - change;
            var twist = change - step * _slopes[^1][i] - bend + left * step * Combined(InterpolantWeights, i);
            state[i] = left == 0 ? End[i] : _start[i] + done * (change + left * (bend + done * twist));
        }

        return state;
    }

    private double Combined(double[] weights, int i)
    {
        var sum = 0.0;
        for (var stage = 0; stage < weights.Length; stage++)
        {
            sum += weights[stage] * _slopes[stage][i];
        }

        return sum;
    }
}
