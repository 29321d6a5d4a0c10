using System.Runtime.CompilerServices;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <param name="Acceptance">
/// The mean Metropolis probability of the steps, in which a step that had to be split counts as 0.
/// </param>
internal readonly record struct Transition(double Acceptance, bool Diverged, bool ReachedMaxDepth);

/// <summary>
/// The multinomial No-U-Turn sampler (Hoffman and Gelman 2014; Betancourt 2017). A transition allocates nothing.
/// </summary>
/// <remarks>
/// On a standard normal a trajectory turns after a time π. One that falls just short would double and come nearly full circle,
/// at twice the cost and for no better draw. So one that has lasted long enough already ends if it has merely bent.
/// </remarks>
internal sealed class NoUTurnSampler
{
    /// <summary>A third of a circle, after which a standard normal has bent a trajectory's ends by 60°.</summary>
    private const double LeastTime = 2 * Math.PI / 3;

    /// <summary>The time that is long enough for a coordinate, for each standard deviation of the metric that it spans.</summary>
    private const double TimeForEachWidth = 1.7;

    private readonly ILogDensity _density;
    private readonly int _dimension;
    private readonly int _minDepth;
    private readonly double _enoughTime;
    private readonly Integrator _integrator;
    private readonly RandomStream _random;
    private readonly Trajectory _whole;
    private readonly Trajectory _extension;

    /// <summary>The second half of a stretch of each depth, made when that depth is first reached.</summary>
    private readonly Trajectory?[] _halves;

    private PhasePoint _growingEnd;
    private PhasePoint _otherEnd;
    private double _startEnergy;
    private double _acceptanceSum;
    private int _steps;
    private bool _diverged;

    public NoUTurnSampler(
        ILogDensity density,
        Metric metric,
        int dimension,
        SamplerSettings settings,
        double[] start,
        RandomStream random
    )
    {
        _density = density;
        _dimension = dimension;
        _minDepth = settings.MinDepth;
        _enoughTime = Math.Max(LeastTime, TimeForEachWidth * metric.GreatestWidth);
        _random = random;
        _integrator = new Integrator(density, metric, dimension);
        _whole = new Trajectory(dimension);
        _extension = new Trajectory(dimension);
        _growingEnd = new PhasePoint(dimension);
        _otherEnd = new PhasePoint(dimension);
        _halves = new Trajectory?[settings.MaxDepth];
        start.CopyTo(Position, 0);
        _integrator.Refresh(_whole.Chosen);
    }

    /// <summary>The current draw, padded to whole vectors; the next transition overwrites it.</summary>
    public double[] Position => _whole.Chosen.Position;

    public long Gradients => _integrator.Gradients;

    [MethodImpl(Lanes.Hot)]
    public Transition Advance(double stepSize)
    {
        if (_density.Jump(Position, _random))
        {
            _integrator.Refresh(_whole.Chosen);
        }

        DrawMomentum();
        var hasEnded = false;
        for (var depth = 0; depth < _halves.Length && !hasEnded; depth++)
        {
            if (_random.Next(2) == 0)
            {
                (_growingEnd, _otherEnd) = (_otherEnd, _growingEnd);
                stepSize = -stepSize;
                _whole.Reverse();
            }

            var isUsable = Extend(_extension, depth, stepSize);
            var hasTurned = isUsable && JoinAndCheckTurn(_whole, _extension, depth + 1, stepSize);
            hasEnded = !isUsable || (hasTurned && depth >= _minDepth);
        }

        return new Transition(_acceptanceSum / _steps, _diverged, ReachedMaxDepth: !hasEnded);
    }

    /// <param name="depth">The joined stretch has 2^depth points.</param>
    [MethodImpl(Lanes.Hot)]
    private bool JoinAndCheckTurn(Trajectory stretch, Trajectory next, int depth, double stepSize)
    {
        var time = ((1 << depth) - 1) * Math.Abs(stepSize);
        return stretch.JoinAndCheckTurn(next, favourNext: stretch == _whole, _random)
            || (time >= _enoughTime && time < Math.PI && stretch.CheckBend());
    }

    [MethodImpl(Lanes.Hot)]
    private void DrawMomentum()
    {
        _growingEnd.CopyPlaceFrom(_whole.Chosen);
        LaneNormals.Fill(_growingEnd.Momentum, _random);
        _growingEnd.Momentum.AsSpan(_dimension).Clear();
        _growingEnd.UpdateEnergy();
        _otherEnd.CopyFrom(_growingEnd);
        _whole.StartAt(_growingEnd, 1);
        _startEnergy = _growingEnd.Energy;
        _acceptanceSum = 0;
        _steps = 0;
        _diverged = false;
    }

    /// <summary>Takes 2^depth steps from the growing end; false if they turn or fail, and so cannot be used.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Extend(Trajectory stretch, int depth, double stepSize)
    {
        if (depth > 0)
        {
            var half = _halves[depth] ??= new Trajectory(_dimension);
            if (!Extend(stretch, depth - 1, stepSize) || !Extend(half, depth - 1, stepSize))
            {
                return false;
            }

            var hasTurned = JoinAndCheckTurn(stretch, half, depth, stepSize);
            return !hasTurned || depth <= _minDepth;
        }

        var outcome = _integrator.Step(ref _growingEnd, stepSize);
        var weight = Math.Exp(_startEnergy - _growingEnd.Energy);
        _steps++;
        _acceptanceSum += outcome == StepOutcome.Whole ? Math.Min(weight, 1) : 0;
        _diverged |= outcome == StepOutcome.Divergent;
        stretch.StartAt(_growingEnd, weight);
        return outcome is StepOutcome.Whole or StepOutcome.Refined;
    }
}
