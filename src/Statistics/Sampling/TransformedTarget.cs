using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Sampling;

/// <summary>Another target, each of whose coordinates may be reached through a warp of its own.</summary>
internal abstract class TransformedTarget(ISamplingTarget inner) : ISamplingTarget
{
    public int Dimension => Inner.Dimension;

    public IReadOnlyList<int> CoupledCoordinates => Inner.CoupledCoordinates;

    public double ShortestTrajectory => Inner.ShortestTrajectory;

    public IReadOnlyList<int> HeldWhileClimbing => Inner.HeldWhileClimbing;

    protected ISamplingTarget Inner { get; } = inner;

    public abstract ILogDensity NewDensity();

    public abstract ISamplingTarget Retuned(IReadOnlyList<double[]> positions);
}

/// <summary>One chain's density of a <see cref="TransformedTarget"/>.</summary>
internal abstract class TransformedDensity(ILogDensity inner, int length) : ILogDensity
{
    protected ILogDensity Inner { get; } = inner;

    /// <summary>The position in the inner coordinates, as of the last <see cref="Warp"/>.</summary>
    protected double[] InnerPosition { get; } = new double[length];

    public abstract double Evaluate(ReadOnlySpan<double> position, Span<double> gradient);

    public ReadOnlySpan<double> Values(ReadOnlySpan<double> position)
    {
        Warp(position);
        return Inner.Values(InnerPosition);
    }

    public bool Jump(Span<double> position, RandomStream random)
    {
        Warp(position);
        if (!Inner.Jump(InnerPosition, random))
        {
            return false;
        }

        UnwarpAfterJump(position);
        InnerPosition.CopyTo(position);
        return true;
    }

    /// <summary>Writes the inner position, and returns the log Jacobian.</summary>
    public abstract double Warp(ReadOnlySpan<double> position);

    /// <summary>Turns the inner position back into these coordinates, given the position before the jump.</summary>
    protected abstract void UnwarpAfterJump(ReadOnlySpan<double> before);
}
