using System.Runtime.CompilerServices;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>A position with its momentum and gradient, which are in the metric's whitened space.</summary>
internal sealed class PhasePoint(int dimension)
{
    public double[] Position { get; } = new double[Lanes.Padded(dimension)];

    public double[] Momentum { get; } = new double[Lanes.Padded(dimension)];

    public double[] Gradient { get; } = new double[Lanes.Padded(dimension)];

    public double LogDensity { get; set; }

    /// <summary>As of the last <see cref="UpdateEnergy"/>.</summary>
    public double Energy { get; private set; }

    [MethodImpl(Lanes.Hot)]
    public void UpdateEnergy() => Energy = 0.5 * Lanes.Dot(Momentum, Momentum) - LogDensity;

    /// <summary>Takes another point's place, with a new momentum.</summary>
    [MethodImpl(Lanes.Hot)]
    public void LaunchFrom(PhasePoint other, RandomStream random)
    {
        CopyPlaceFrom(other);
        LaneNormals.Fill(Momentum, random);
        Momentum.AsSpan(dimension).Clear();
        UpdateEnergy();
    }

    [MethodImpl(Lanes.Hot)]
    public void CopyFrom(PhasePoint other)
    {
        CopyPlaceFrom(other);
        other.Momentum.AsSpan().CopyTo(Momentum);
        Energy = other.Energy;
    }

    /// <summary>Copies all but the momentum and the energy, which a new draw has no use for.</summary>
    [MethodImpl(Lanes.Hot)]
    public void CopyPlaceFrom(PhasePoint other)
    {
        other.Position.AsSpan().CopyTo(Position);
        other.Gradient.AsSpan().CopyTo(Gradient);
        LogDensity = other.LogDensity;
    }
}
