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
internal sealed class NoUTurnSampler
{
    /// <summary>
    /// Steps this long show that the posterior is close to the metric's normal. Three of them go a third of the way round it, which is
    /// far enough for a new draw, whereas the usual rule would take four more and come nearly full circle.
    /// </summary>
    private const double LongStep = 0.7;

    private readonly int _dimension,
        _minDepth;
    private readonly Integrator _integrator;
    private readonly RandomStream _random;
    private readonly Trajectory _whole,
        _extension;

    /// <summary>The second half of a stretch of each depth.</summary>
    private readonly Trajectory[] _halves;

    private PhasePoint _growingEnd,
        _otherEnd;
    private double _startEnergy,
        _acceptanceSum;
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
        (_dimension, _minDepth, _random, _integrator) = (
            dimension,
            settings.MinDepth,
            random,
            new Integrator(density, metric, dimension)
        );
        (_whole, _extension, _growingEnd, _otherEnd) = (new(dimension), new(dimension), new(dimension), new(dimension));
        _halves = [.. Enumerable.Range(0, settings.MaxDepth).Select(_ => new Trajectory(dimension))];
        start.CopyTo(Position, 0);
        _integrator.Refresh(_whole.Chosen);
    }

    /// <summary>The current draw, padded to whole vectors; the next transition overwrites it.</summary>
    public double[] Position => _whole.Chosen.Position;

    public long Gradients => _integrator.Gradients;

    [MethodImpl(Lanes.Hot)]
    public Transition Advance(double stepSize)
    {
        DrawMomentum();
        var (depth, hasEnded) = (0, false);
        for (; depth < _halves.Length && !hasEnded; depth++)
        {
            if (_random.Next(2) == 0)
            {
                (_growingEnd, _otherEnd, stepSize) = (_otherEnd, _growingEnd, -stepSize);
                _whole.Reverse();
            }

            hasEnded =
                !Extend(_extension, depth, stepSize)
                || (JoinAndCheckTurn(_whole, _extension, depth + 1, stepSize) && depth >= _minDepth);
        }

        return new Transition(_acceptanceSum / _steps, _diverged, ReachedMaxDepth: !hasEnded);
    }

    /// <param name="depth">The joined stretch has 2^depth points.</param>
    [MethodImpl(Lanes.Inline)]
    private bool JoinAndCheckTurn(Trajectory stretch, Trajectory next, int depth, double stepSize) =>
        stretch.JoinAndCheckTurn(next, favourNext: stretch == _whole, _random)
        || (depth == 2 && Math.Abs(stepSize) >= LongStep && stretch.CheckBend());

    [MethodImpl(Lanes.Hot)]
    private void DrawMomentum()
    {
        _growingEnd.CopyFrom(_whole.Chosen);
        for (var i = 0; i < _dimension; i++)
        {
            _growingEnd.Momentum[i] = _random.NextNormal();
        }

        _otherEnd.CopyFrom(_growingEnd);
        _whole.StartAt(_growingEnd, 1);
        (_startEnergy, _acceptanceSum, _steps, _diverged) = (_growingEnd.Energy, 0, 0, false);
    }

    /// <summary>Takes 2^depth steps from the growing end; false if they turn or fail, and so cannot be used.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Extend(Trajectory stretch, int depth, double stepSize)
    {
        if (depth > 0)
        {
            return Extend(stretch, depth - 1, stepSize)
                && Extend(_halves[depth], depth - 1, stepSize)
                && !(JoinAndCheckTurn(stretch, _halves[depth], depth, stepSize) && depth > _minDepth);
        }

        var outcome = _integrator.Step(_growingEnd, stepSize);
        var weight = Math.Exp(_startEnergy - _growingEnd.Energy);
        _steps++;
        _acceptanceSum += outcome == StepOutcome.Whole ? Math.Min(weight, 1) : 0;
        _diverged |= outcome == StepOutcome.Divergent;
        stretch.StartAt(_growingEnd, weight);
        return outcome is StepOutcome.Whole or StepOutcome.Refined;
    }
}
