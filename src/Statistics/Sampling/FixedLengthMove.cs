using System.Runtime.CompilerServices;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// Plain Hamiltonian Monte Carlo (Neal 2011): the number of steps is chosen beforehand, and the last point is accepted or refused.
/// A <see cref="NoUTurnMove"/> grows both ways and draws from anywhere along its path, so it takes twice the steps to go as far.
/// </summary>
internal sealed class FixedLengthMove(Integrator integrator, Metric metric, SamplerSettings settings, RandomStream random)
{
    /// <summary>
    /// A quarter of a circle, π/2, gives an independent draw of a standard normal. Going a little further makes up for refusals.
    /// </summary>
    private const double LeastTime = 1.8;

    /// <summary>The time that a coordinate needs, for each standard deviation of the metric that it spans.</summary>
    private const double TimeForEachWidth = 1.5;

    /// <summary>Times vary by this share each way, so that no coordinate comes back to its start in every trajectory.</summary>
    private const double Jitter = 0.2;

    private readonly double _meanTime = Math.Clamp(TimeForEachWidth * metric.GreatestWidth, LeastTime, Math.PI);
    private PhasePoint _end = new(metric.Dimension);

    /// <param name="current">Becomes the next draw.</param>
    [MethodImpl(Lanes.Hot)]
    public Transition Advance(PhasePoint current, double stepSize)
    {
        var steps = DrawSteps(stepSize);
        _end.LaunchFrom(current, random);
        var startEnergy = _end.Energy;
        var acceptanceSum = 0.0;
        for (var step = 1; step <= steps; step++)
        {
            var outcome = integrator.Step(ref _end, stepSize);
            if (outcome is StepOutcome.Irreversible or StepOutcome.Divergent)
            {
                return new Transition(acceptanceSum / step, Diverged: outcome == StepOutcome.Divergent, ReachedMaxDepth: false);
            }

            acceptanceSum += outcome == StepOutcome.Whole ? Math.Min(Math.Exp(startEnergy - _end.Energy), 1) : 0;
        }

        if (random.NextDouble() < Math.Exp(startEnergy - _end.Energy))
        {
            current.CopyPlaceFrom(_end);
        }

        return new Transition(acceptanceSum / steps, Diverged: false, ReachedMaxDepth: false);
    }

    /// <summary>Rounding up or down at random keeps the mean time, however long the step.</summary>
    private int DrawSteps(double stepSize)
    {
        var time = _meanTime * (1 + Jitter * (2 * random.NextDouble() - 1));
        var steps = Math.Floor(time / stepSize + random.NextDouble());
        var mostSteps = (1 << settings.MaxDepth) - 1;
        return (int)Math.Clamp(steps, 1, mostSteps);
    }
}
