namespace Quadrat.Statistics.DifferentialEquations;

/// <summary>Solves ordinary differential equations with adaptive steps. A failure is an outcome, never an exception.</summary>
public sealed record OdeSolver
{
    public double RelativeTolerance { get; init; } = 1e-8;

    public double AbsoluteTolerance { get; init; } = 1e-10;

    /// <summary>Set this where the rates have brief pulses that a long step could pass over.</summary>
    public double LongestStep { get; init; } = double.PositiveInfinity;

    public int MostSteps { get; init; } = 1_000_000;

    /// <summary>A state of greater magnitude counts as unbounded.</summary>
    public double BlowUpAt { get; init; } = 1e15;

    public IReadOnlyList<OdeEvent> Events { get; init; } = [];

    /// <summary>Times, in rising order, at which the rates jump or bend. No step crosses one.</summary>
    public IReadOnlyList<double> Breaks { get; init; } = [];

    /// <param name="initial">The state at the first of the times.</param>
    /// <param name="times">In rising order. They are interpolated, so their number does not change the steps.</param>
    public OdeSolution Solve(RatesOfChange rates, ReadOnlySpan<double> initial, IReadOnlyList<double> times) =>
        new Integration(this, rates, initial.Length, times).Run(initial.ToArray());
}
