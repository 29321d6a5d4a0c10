using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

internal enum StepOutcome
{
    Whole,

    /// <summary>The step was taken in parts.</summary>
    Refined,

    /// <summary>
    /// The way back would be taken in fewer parts, so the trajectory must end before this step to stay reversible.
    /// </summary>
    Irreversible,

    /// <summary>Even the smallest parts lost the energy.</summary>
    Divergent,
}

/// <summary>
/// Leapfrog steps that refine themselves near walls and in funnels, as in Bou-Rabee, Carpenter, Kleppe and Liu's within-orbit
/// adaptation: a step is split in 2, 4, 8… parts until it keeps the energy. It stands only if the way back needs as many parts,
/// which makes the map reversible and so leaves the posterior exact.
/// </summary>
/// <remarks>
/// A step of size ε kicks by tan(ε/2) and drifts by sin ε, where the usual leapfrog has ε/2 and ε. For a standard normal that is an
/// exact turn through the angle ε, so only the posterior's departure from the metric's normal changes the energy. The usual
/// leapfrog errs a little in every coordinate, and so needs ever shorter steps as a model gains group effects.
/// </remarks>
internal sealed class Integrator(ILogDensity density, Metric metric, int dimension)
{
    /// <summary>Three such steps pass half a turn, where a trajectory ends anyway; longer ones would near a whole turn.</summary>
    public const double LongestStep = 1.15;

    private const double EnergyTolerance = 2;
    private const int MostParts = 256;

    private readonly double[] _velocity = new double[Lanes.Padded(dimension)],
        _scratch = new double[metric.ScratchLength];
    private readonly PhasePoint _start = new(dimension),
        _back = new(dimension);

    public long Gradients { get; private set; }

    /// <summary>Brings a point's density and gradient up to date with its position.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Refresh(PhasePoint point)
    {
        Gradients++;
        point.LogDensity = density.Evaluate(point.Position, point.Gradient);
        metric.Whiten(point.Gradient, _scratch);
    }

    /// <param name="size">Negative to go back in time.</param>
    [MethodImpl(Lanes.Hot)]
    public StepOutcome Step(PhasePoint point, double size)
    {
        _start.CopyFrom(point);
        var parts = 1;
        while (!KeepsEnergy(point, size, parts))
        {
            if ((parts *= 2) > MostParts)
            {
                return StepOutcome.Divergent;
            }

            point.CopyFrom(_start);
        }

        for (var fewer = parts / 2; fewer >= 1; fewer /= 2)
        {
            _back.CopyFrom(point);
            if (KeepsEnergy(_back, -size, fewer))
            {
                return StepOutcome.Irreversible;
            }
        }

        return parts == 1 ? StepOutcome.Whole : StepOutcome.Refined;
    }

    [MethodImpl(Lanes.Hot)]
    private bool KeepsEnergy(PhasePoint point, double size, int parts)
    {
        var energy = point.Energy;
        var kick = Math.Tan(size / parts / 2);
        var drift = Math.Sin(size / parts);
        for (var i = 0; i < parts && double.IsFinite(point.LogDensity); i++)
        {
            Lanes.AddScaled(point.Gradient, kick, point.Momentum);
            metric.Velocity(point.Momentum, _velocity, _scratch);
            Lanes.AddScaled(_velocity, drift, point.Position);
            Refresh(point);
            Lanes.AddScaled(point.Gradient, kick, point.Momentum);
        }

        return Math.Abs(point.Energy - energy) <= EnergyTolerance;
    }
}
