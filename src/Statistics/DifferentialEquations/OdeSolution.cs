namespace Quadrat.Statistics.DifferentialEquations;

/// <summary>The right side of a system of equations. It writes the derivative of each state into the rates.</summary>
public delegate void RatesOfChange(double time, ReadOnlySpan<double> state, Span<double> rates);

/// <summary>Something that happens where <paramref name="Condition"/> falls below zero, or at the start if it is below.</summary>
/// <param name="Change">Edits the state in place; without it the event ends the solution.</param>
public sealed record OdeEvent(Func<double, ReadOnlySpan<double>, double> Condition, Action<Span<double>>? Change = null)
{
    /// <summary>Sets a state to zero when it falls below a threshold.</summary>
    public static OdeEvent Extinction(int index, double threshold) =>
        new((_, state) => state[index] - threshold, state => state[index] = 0);
}

/// <summary>Why a solution ended.</summary>
public enum OdeOutcome
{
    Completed,
    StoppedByEvent,

    /// <summary>A state grew past the solver's bound.</summary>
    BlewUp,

    /// <summary>No step was small enough: the rates are undefined or singular here.</summary>
    Undefined,

    /// <summary>The steps ran out, as they do in very stiff equations.</summary>
    TooManySteps,
}

/// <summary>A system's path, as far as it could be followed.</summary>
/// <param name="States">The state at each time asked for; NaN at those after <paramref name="EndTime"/>.</param>
/// <param name="Events">What happened, in order, by position in the solver's list of events.</param>
public sealed record OdeSolution(
    OdeOutcome Outcome,
    IReadOnlyList<double[]> States,
    double EndTime,
    double[] EndState,
    IReadOnlyList<(int Event, double Time)> Events
);
