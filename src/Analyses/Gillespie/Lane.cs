using Quadrat.Analyses.Dynamics;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>What a lane holds besides its states. The backtick keeps these apart from every name in a pipeline file.</summary>
internal static class Lane
{
    public static readonly Variable Time = new(Definitions.Time);

    /// <summary>An exponential number, drawn afresh for each step, that sets the wait.</summary>
    public static readonly Variable WaitDraw = new("`wait");

    /// <summary>A uniform number, likewise, that chooses the event.</summary>
    public static readonly Variable EventDraw = new("`event");

    /// <summary>The replicate's steps that brought no event.</summary>
    public static readonly Variable IdleSteps = new("`idle");

    /// <summary>The time at which the last step took its rates.</summary>
    public static readonly Variable RateTime = new("`rate time");

    /// <summary>The next time at which the simulator must record, intervene, finish, or move along a series.</summary>
    public static readonly Variable Due = new("`due");

    /// <summary>How far ahead thinning bounds the rates.</summary>
    public static readonly Variable Window = new("`window");

    /// <summary>The time that a window may not pass.</summary>
    public static readonly Variable Barrier = new("`barrier");

    /// <summary>0 while the lane needs no attention; otherwise one of the signals of <see cref="StepRule"/>.</summary>
    public static readonly Variable Signal = new("`signal");

    /// <summary>The columns that the simulator fills, whether or not a step reads them.</summary>
    public static IEnumerable<string> Inputs(EventSystem system) =>
        new[] { WaitDraw, EventDraw, IdleSteps, Due, Window, Barrier }
            .Concat(system.Interventions.Select((_, i) => Held(i)))
            .Select(column => column.Name);

    /// <summary>A count as it was before the last step.</summary>
    public static string Before(string count) => $"`before {count}";

    /// <summary>1 if an intervention's condition held when the simulator last tested it.</summary>
    public static Variable Held(int intervention) => new($"`held {intervention}");

    /// <summary>The start and the four coefficients of the part of a series that the lane has reached.</summary>
    public static Variable[] Segment(string series) => [.. Enumerable.Range(0, 5).Select(i => new Variable($"`{i} of {series}"))];
}
