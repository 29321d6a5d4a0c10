using System.Runtime.CompilerServices;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>One draw of the multinomial No-U-Turn sampler (Hoffman and Gelman 2014; Betancourt 2017).</summary>
/// <remarks>
/// On a standard normal a trajectory turns after a time π. One that falls just short would double and come nearly full circle,
/// at twice the cost and for no better draw. So one that has lasted long enough already ends if it has merely bent.
/// </remarks>
internal sealed class NoUTurnMove
{
    /// <summary>A third of a circle, after which a standard normal has bent a trajectory's ends by 60°.</summary>
    private const double LeastTime = 2 * Math.PI / 3;

    /// <summary>The time that is long enough for a coordinate, for each standard deviation of the metric that it spans.</summary>
    private const double TimeForEachWidth = 1.7;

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
    private bool _hasSplitStep;

    public NoUTurnMove(Integrator integrator, Metric metric, SamplerSettings settings, RandomStream random)
    {
        _dimension = metric.Dimension;
        _minDepth = settings.MinDepth;
        _enoughTime = Math.Max(LeastTime, TimeForEachWidth * metric.GreatestWidth);
        _random = random;
        _integrator = integrator;
        _whole = new Trajectory(_dimension);
        _extension = new Trajectory(_dimension);
        _growingEnd = new PhasePoint(_dimension);
        _otherEnd = new PhasePoint(_dimension);
        _halves = new Trajectory?[settings.MaxDepth];
    }

    /// <summary>Whether three steps will usually do, in which case looking for the turn wastes next to nothing.</summary>
    public bool IsBrief(double stepSize) => 3 * stepSize >= _enoughTime;

    /// <param name="current">Becomes the next draw.</param>
    [MethodImpl(Lanes.Hot)]
    public Transition Advance(PhasePoint current, double stepSize)
    {
        StartAt(current);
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

        current.CopyPlaceFrom(_whole.Chosen);
        var isWithinPeriod = (_steps - 1) * Math.Abs(stepSize) < 2 * Math.PI;
        return new Transition(_acceptanceSum / _steps, _diverged, ReachedMaxDepth: !hasEnded)
        {
            TurnedRegularly = hasEnded && isWithinPeriod && !_hasSplitStep,
        };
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
    private void StartAt(PhasePoint current)
    {
        _growingEnd.LaunchFrom(current, _random);
        _otherEnd.CopyFrom(_growingEnd);
        _whole.StartAt(_growingEnd, 1);
        _startEnergy = _growingEnd.Energy;
        _acceptanceSum = 0;
        _steps = 0;
        _diverged = false;
        _hasSplitStep = false;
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
        _hasSplitStep |= outcome != StepOutcome.Whole;
        stretch.StartAt(_growingEnd, weight);
        return outcome is StepOutcome.Whole or StepOutcome.Refined;
    }
}
