using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
/// adaptation: a step is split in 2, 4, 8… parts until it keeps the energy. It is kept only if the same step taken backwards
/// needs the same number of parts, which makes the map reversible and so leaves the posterior exact.
/// </summary>
/// <remarks>
/// A step of size ε kicks by tan(ε/2) and drifts by sin ε, where the usual leapfrog has ε/2 and ε. For a standard normal that is
/// an exact turn through the angle ε, so only the posterior's departure from the metric's normal changes the energy. The usual
/// leapfrog errs a little in every coordinate, and so needs ever shorter steps as a model gains group effects.
/// </remarks>
internal sealed class Integrator(ILogDensity density, Metric metric)
{
    /// <summary>Three such steps pass half a turn, where a trajectory ends anyway; longer ones would near a whole turn.</summary>
    public const double LongestStep = 1.15;

    private const double EnergyTolerance = 2;
    private const int MostParts = 256;

    private readonly MetricScratch _scratch = metric.NewScratch();
    private readonly PhasePoint _back = new(metric.Dimension);
    private PhasePoint _spare = new(metric.Dimension);

    public long Gradients { get; private set; }

    /// <summary>Brings a point's density and gradient up to date with its position.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Refresh(PhasePoint point)
    {
        Gradients++;
        point.LogDensity = density.Evaluate(point.Position, point.Gradient);
        metric.Whiten(point.Gradient, _scratch);
    }

    /// <param name="point">Is exchanged for the step's end; the start becomes this integrator's working memory.</param>
    /// <param name="size">Negative to go back in time.</param>
    [MethodImpl(Lanes.Hot)]
    public StepOutcome Step(ref PhasePoint point, double size)
    {
        (point, _spare) = (_spare, point);
        var parts = 1;
        while (!KeepsEnergy(_spare, point, size, parts))
        {
            parts *= 2;
            if (parts > MostParts)
            {
                return StepOutcome.Divergent;
            }
        }

        for (var fewer = parts / 2; fewer >= 1; fewer /= 2)
        {
            if (KeepsEnergy(point, _back, -size, fewer))
            {
                return StepOutcome.Irreversible;
            }
        }

        return parts == 1 ? StepOutcome.Whole : StepOutcome.Refined;
    }

    /// <summary>result = momentum + time × gradient.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Kick(double[] momentum, double time, double[] gradient, double[] result)
    {
        var from = Lanes.Of(momentum);
        var by = Lanes.Of(gradient);
        var to = Lanes.Of(result);
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = Vector512.MultiplyAddEstimate(by[i], Lanes.All(time), from[i]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private bool KeepsEnergy(PhasePoint start, PhasePoint end, double size, int parts)
    {
        var kick = Math.Tan(size / parts / 2);
        var drift = Math.Sin(size / parts);
        for (var part = 0; part < parts; part++)
        {
            var from = part == 0 ? start : end;
            Kick(from.Momentum, kick, from.Gradient, end.Momentum);
            metric.Drift(from.Position, drift, end.Momentum, end.Position, _scratch);
            Refresh(end);
            Kick(end.Momentum, kick, end.Gradient, end.Momentum);
            if (!double.IsFinite(end.LogDensity))
            {
                break;
            }
        }

        end.UpdateEnergy();
        return Math.Abs(end.Energy - start.Energy) <= EnergyTolerance;
    }
}
