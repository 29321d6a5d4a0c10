using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>A position with its momentum and gradient, which are in the metric's whitened space.</summary>
internal sealed class PhasePoint(int dimension)
{
    public double[] Position { get; } = new double[Lanes.Padded(dimension)];

    public double[] Momentum { get; } = new double[Lanes.Padded(dimension)];

    public double[] Gradient { get; } = new double[Lanes.Padded(dimension)];

    public double LogDensity { get; set; }

    public double Energy => 0.5 * Lanes.Dot(Momentum, Momentum) - LogDensity;

    public void CopyFrom(PhasePoint other)
    {
        other.Position.CopyTo(Position, 0);
        other.Momentum.CopyTo(Momentum, 0);
        other.Gradient.CopyTo(Gradient, 0);
        LogDensity = other.LogDensity;
    }
}
