using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>The parts of a kernel that can be applied by themselves.</summary>
[Flags]
internal enum Flows
{
    /// <summary>U.</summary>
    Survival = 1,

    /// <summary>F.</summary>
    Birth = 2,

    /// <summary>The first entry into a state that is counted, by birth or from a state such as a seed.</summary>
    Recruitment = 4,
    All = Survival | Birth,
}

/// <summary>A transition in one scenario, ready to be evaluated for any draw and year.</summary>
/// <param name="Number">The transition's position in the life cycle.</param>
/// <param name="Sizes">Null where the state of arrival has no size, or the size stays the same.</param>
internal sealed record Route(
    int Number,
    Transition Transition,
    StateClasses From,
    StateClasses To,
    Flows Flows,
    RateTerm Amount,
    ArrivalTerm? Sizes
)
{
    public Varies Varies => Amount.Varies | (Sizes?.Varies ?? Varies.Never);

    public bool Uses(string rate) => Amount.Rates.Contains(rate) || Sizes?.Rates.Contains(rate) == true;

    /// <summary>Survivors of a state with ages gain a year, up to the last age. All others start at 0.</summary>
    public int AgeOnArrival(int age) =>
        Transition.AgeOnArrival
        ?? (Transition.Kind == TransitionKind.Survive && From.State.Ages is not null ? Math.Min(age + 1, To.Ages - 1) : 0);
}
